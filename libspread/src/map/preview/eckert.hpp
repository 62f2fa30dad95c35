// The equal-area projection in which the preview draws a whole world.
#pragma once

#include "map/earth/crs.hpp"

namespace spread::gis {

Projection eckert_iv(double earth_radius, double central_meridian);

}  // namespace spread::gis
