// Spreads a layer whose crowds cover so much of the globe that sheets would only be in each other's way.
#pragma once

#include "map/place/globe/flat.hpp"

namespace spread::gis {

// Whether symbols at that spacing would, and can be spread this way.
bool covers_globe(const World& world, double spacing);

// For the world's spacing, or with none for the most that it finds below the bound. Returns whether it has
// reached the spacing, or the paper's share of the bound; if not, the world is as it was.
bool spread_on_sphere(World& world, double bound, Control control);

}  // namespace spread::gis
