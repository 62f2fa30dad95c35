// A point that is free to leave a tight spot should not be counted among those that are stuck in it.
#pragma once

#include "solver/patch.hpp"

namespace spread {

// Moves points that are short of the spacing to the nearest lattice site where they have it, if their
// disks hold one. Returns whether any moved.
template <class M>
bool evacuate(Patch<M>& patch, double spacing);

}  // namespace spread
