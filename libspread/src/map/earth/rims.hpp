// Distances to the rims of simple shapes round the origin.
#pragma once

#include <span>

#include "map/earth/space.hpp"

namespace spread::gis {

// Of the metric's unit disk under the linear map with these columns: the largest disk inside it, and the
// smallest around it.
Range reach_of(Vec a, Vec b, Metric metric);

// Of the unit circle under that map.
Clearance inside_ellipse(Vec a, Vec b, Vec at);

// The corners run anticlockwise.
Clearance inside_polygon(std::span<const Vec> corners, Vec at);

}  // namespace spread::gis
