// Runs before the room is shared out, and carries each point to where its part of the crowd will end. Without
// it, points with large radii stay trapped among those with small ones.
#pragma once

#include "solver/patch/patch.hpp"

namespace spread {

// Matches at the full spacing. The points outside the Hall set keep their sites, which lie outside its
// disks, and the Hall set is matched again on a lattice that is finer. Points that are still
// in it at `floor` stay where they are. The seams between levels are left for sharing.
void match_by_levels(Patch& patch, double spacing, double floor);

// The points that compete for too few sites of a lattice at this spacing.
std::vector<Index> hall_set(Patch patch, double spacing);

}  // namespace spread
