// Layouts from a matching, for relaxation to start from. Forces alone cannot get a point with a large radius
// past its neighbours, or open a deep pile in good time.
#pragma once

#include "solver/lattice/placement.hpp"

namespace spread {

// Makes the matching give up on the last few points of a large group.
void limit_phases(Lattice& lattice, const Partition& stacks);

// The size that the lattice is made for: sizes that are nearly equal all get their room.
inline double lattice_size(const Patch& patch) {
  return patch.largest_size() < 1.05 * patch.typical_size() ? patch.largest_size() : patch.typical_size();
}

// Matches as the paper does, but gives small disks leeway if they block too many sites. Updates
// the lattice's leeway.
Placed match_roughly(Patch& patch, const Partition& stacks, Lattice& lattice);

// Shrinks the lattice about its origin until every point has a site. Returns the pitch.
double match_tightly(Patch& patch, const Partition& stacks, Lattice lattice);

// Squares pack tightly only in rows, which the smallest disks fix if they lie on a grid. Finds such a grid
// with a pitch not far below the one given, and matches to it. False if there is none.
bool match_aligned(Patch& patch, const Partition& stacks, double most_pitch);

}  // namespace spread
