// A point whose disk is dotted with pinned points can do no better than the widest hole between them.
#pragma once

#include "solver/bound/bound.hpp"

namespace spread {

// Looks only for bounds below the distance `to_beat`. The caged point is the first of the witness.
Bound tightest_cage(const Patch& patch, const Partition& stacks, double to_beat);

}  // namespace spread
