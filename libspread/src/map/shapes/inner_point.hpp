// A point well inside a polygon.
#pragma once

#include <optional>

#include "map/shapes/shapes.hpp"

namespace spread::gis {

// The centre of gravity if it is nearly as far from the edges as any point is, and else the furthest one.
// The rings need not be valid: the inside is where an odd number of them overlap. Empty if there is none.
std::optional<Vec> inner_point(const Polygon& polygon);

}  // namespace spread::gis
