// The last word on the promises, taken from the coordinates that will be written.
#pragma once

#include "map/place/surface.hpp"

namespace spread::gis {

// Unprojects the solution into each layer's CRS. Where rounding or a curved edge has left a point
// beyond its radius or its polygon, it is drawn back towards home, and the solution is measured again.
std::vector<PlacedSet> unproject_verified(const PointList& list, Surface& surface,
                                          const Constraints& constraints, Solution& solution,
                                          Control control);

}  // namespace spread::gis
