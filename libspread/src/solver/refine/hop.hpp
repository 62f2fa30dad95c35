// No push takes a point from one hole between pinned points to another. A hop does.
#pragma once

#include "solver/refine/jam.hpp"

namespace spread {

// Moves the tightest point to a wider hole in its disk, again and again, until one finds none.
template <class M>
Jam hop_to_holes(Patch<M>& patch, double goal, double work);

// Where some points are pinned, moves crowded points to holes with the full spacing, and far-flung ones to
// holes nearer home. A crowded point may give up 0.2% of its room for that, but not go below `floor`.
template <class M>
void hop_towards_home(Patch<M>& patch, double spacing, double floor);

}  // namespace spread
