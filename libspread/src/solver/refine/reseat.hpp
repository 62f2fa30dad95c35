// Frees a jam that no push can: an augmenting path through the present positions instead of a lattice.
#pragma once

#include "solver/geometry/random.hpp"
#include "solver/refine/relax.hpp"

namespace spread {

// Takes up to `moves` stressed points out of their jams. Each goes to a hole in its disk, or takes the
// place of a point that goes on in the same way. Call it after a push at the same spacing.
// Returns the number of moves.
template <class M>
std::size_t reseat(const Patch<M>& patch, Relaxation<M>& relaxation, double spacing, std::size_t moves,
                   Random& random);

}  // namespace spread
