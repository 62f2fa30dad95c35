// Runs on groups with pinned points, between attempts and at the end: moves single points to holes that are
// free as they are. Where nearly all are pinned, most of the search's gain comes from here.
#pragma once

#include "solver/refine/search/jam.hpp"

namespace spread {

// Moves the tightest point to a wider hole in its disk, again and again, until one finds none.
Jam move_to_wider_holes(Patch& patch, double goal, double work);

// Where some points are pinned, moves crowded points to holes with the full spacing, and far-flung ones to
// holes nearer home. A crowded point may give up 0.2% of its room for that, but not go below `floor`.
void move_to_nearer_holes(Patch& patch, double spacing, double floor);

}  // namespace spread
