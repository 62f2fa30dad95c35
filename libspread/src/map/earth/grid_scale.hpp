// How true a projected grid is to the ground.
#pragma once

#include <span>

#include "map/earth/crs.hpp"
#include "map/earth/space.hpp"

namespace spread::gis {

// The least and the greatest scale, in any direction, at the outermost points and a sample of the rest.
// It reaches infinity if some of them are no place on earth, and is empty if the CRS has no inverse.
Range grid_scale(const Crs& crs, std::span<const Vec> points);

inline bool is_true_to_scale(Range scale) { return scale.low >= 0.99 && scale.high <= 1.01; }

}  // namespace spread::gis
