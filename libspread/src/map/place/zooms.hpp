// The same points at each zoom of a web map.
#pragma once

#include <span>
#include <vector>

#include "map/request/placement.hpp"

namespace spread::gis {

// The requests have the same points and the same map. A point stays on its side of its stack where it can. As
// long as no symbol grows on the map and no radius shrinks, a point that was shown stays shown.
// Throws as place() does.
std::vector<Placement> place_zooms(std::span<const Request> coarse_to_fine, Control control = {});

}  // namespace spread::gis
