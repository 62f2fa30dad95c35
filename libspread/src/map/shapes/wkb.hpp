// Reads the well-known binary in which hosts hand over shapes.
#pragma once

#include <span>

#include "map/shapes/shapes.hpp"

namespace spread::gis {

// Adds the parts of the first geometry to `shapes`, and returns the bytes that follow it. It takes ISO and
// extended WKB in either byte order, drops Z and M, and closes and turns the rings. Throws
// std::invalid_argument for curves, for coordinates that are not finite, and for anything cut short.
std::span<const std::uint8_t> read_wkb(std::span<const std::uint8_t> wkb, Shapes& shapes);

}  // namespace spread::gis
