// Spreads points that have a CRS. Every host comes through here.
#pragma once

#include "map/request/placement.hpp"

namespace spread::gis {

// Throws InvalidPoint, std::invalid_argument or Cancelled. Call it inside run_controlled.
Placement place(const Request& request, Control control = {});

}  // namespace spread::gis
