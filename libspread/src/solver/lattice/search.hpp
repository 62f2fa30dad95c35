// The search of Theorems 9, 15 and 17 for a δ at which PLACEMENT succeeds, next to one at which it fails.
#pragma once

#include <vector>

#include "solver/bound/bound.hpp"
#include "solver/patch.hpp"

namespace spread {

template <class M>
bool has_equal_radii(const Patch<M>& patch);

// For equal round disks: the optimum is below this if PLACEMENT fails at `pitch` (Lemma 16, inverted).
double equal_radii_bound(double pitch, double radius);

// One PLACEMENT, which leaves the patch as it is. The bound is infinite if it succeeds.
template <class M>
Bound try_lattice(Patch<M> patch, double pitch);

// Gives every cluster the closest pair `enough`, or else its own optimum over the paper's ratio. Returns
// what the failures prove, which under a terrain is nothing.
template <class M>
Bound search_lattices(Patch<M>& patch, double enough);

}  // namespace spread
