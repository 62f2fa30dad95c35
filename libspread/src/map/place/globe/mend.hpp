// Mends the seams of a layer that is too dense and too wide for one plane.
#pragma once

#include "map/place/globe/atlas.hpp"

namespace spread::gis {

// Solves the surroundings of the faults again, patch by patch, with all that they could run into held
// still. Where that gives too little room, wider surroundings are tried.
void mend(World& world, const Atlas& atlas, Points faults, Control control);

}  // namespace spread::gis
