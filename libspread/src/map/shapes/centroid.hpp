// The one point that stands for a polygon or a line.
#pragma once

#include "map/shapes/shapes.hpp"

namespace spread::gis {

// Well inside the largest polygon, or else halfway along the longest line; NaN if there is neither.
// `full_turn` is 360 for degrees of longitude and latitude, and 0 for a plane.
Vec centroid_of(Shapes shapes, double full_turn);

}  // namespace spread::gis
