// Runs after the room is shared out, so that a point that is free to leave a tight spot is not among those
// that are stuck in it.
#pragma once

#include "solver/patch/patch.hpp"

namespace spread {

// Moves points that are short of the spacing to the nearest lattice site where they have it, if their
// disks hold one.
void move_to_spare_sites(Patch& patch, double spacing);

}  // namespace spread
