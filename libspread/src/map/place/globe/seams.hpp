// Repairs the seams of a layer that is too dense and too wide for one plane.
#pragma once

#include "map/place/globe/atlas.hpp"

namespace spread::gis {

// Solves the surroundings of the faults again, piece by piece, with all that they could run into held
// still. Where that gives too little room, wider surroundings are tried.
void repair_seams(World& world, const Atlas& atlas, Points faults, Control control);

}  // namespace spread::gis
