// Runs when a press has jammed among pinned points. No push takes a point out of a hole between them that is
// too narrow for it; this does, and leaves it to the next push to make room.
#pragma once

#include "solver/geometry/random.hpp"
#include "solver/refine/relax/relaxation.hpp"

namespace spread {

// Moves such points to wider holes, whoever else is there. Returns whether any moved.
bool escape_from_cages(const Patch& patch, Relaxation& relaxation, double spacing, Random& random);

}  // namespace spread
