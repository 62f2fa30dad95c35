// Runs when a press has jammed, and frees what no push can: an augmenting path through the present positions
// instead of a lattice. Tightly planted layers owe it a tenth to a fifth of their closest pair.
#pragma once

#include "solver/geometry/random.hpp"
#include "solver/refine/relax/relaxation.hpp"

namespace spread {

// Takes up to `moves` stressed points out of their jams. Each goes to a hole in its disk, or takes the
// place of a point that goes on in the same way. Call it after a push at the same spacing.
// Returns the number of moves.
std::size_t shift_along_paths(const Patch& patch, Relaxation& relaxation, double spacing, std::size_t moves,
                              Random& random);

}  // namespace spread
