// Runs last on groups with pinned points, which no slide gets past. It shortens their longest moves.
#pragma once

#include "solver/patch/patch.hpp"

namespace spread {

// Moves crowded points to holes with the full spacing, and far-flung ones to holes nearer home. A crowded
// point may give up 0.2% of its room for that, but not go below `floor`.
void move_to_nearer_holes(Patch& patch, double spacing, double floor);

}  // namespace spread
