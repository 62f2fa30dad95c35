// Spreads points that have a CRS. Every host comes through here.
#pragma once

#include "map/request/placement.hpp"

namespace spread::gis {

// Throws InvalidPoint, std::invalid_argument or Cancelled. Call it inside run_controlled.
// Among zooms, `coarser` brings the solution of the zoom before, if it is not empty, and takes this one's.
Placement place(const Request& request, Control control = {}, spread::Solution* coarser = nullptr);

}  // namespace spread::gis
