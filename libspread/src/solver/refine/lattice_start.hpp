// Layouts from a matching, for relaxation to start from.
#pragma once

#include "solver/lattice/placement.hpp"

namespace spread {

inline std::size_t affordable_phases(const Partition& stacks) { return 3 + 500'000 / stacks.size(); }

// Matches as the paper does, but gives small disks leeway if they block too many sites, and gives up
// on the last few points of a large group. Updates the lattice's leeway.
template <class M>
Placed match_roughly(Patch<M>& patch, const Partition& stacks, Lattice& lattice);

// Shrinks the lattice about its origin until every point has a site. Returns the pitch.
template <class M>
double match_tightly(Patch<M>& patch, const Partition& stacks, Lattice lattice);

}  // namespace spread
