// Brings the points of each group together within their stacks, on the globe.
#pragma once

#include "map/place/globe/world.hpp"

namespace spread::gis {

void gather_groups_in_sheets(World& world, Control control);

}  // namespace spread::gis
