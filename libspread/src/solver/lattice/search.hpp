// The search of Theorems 9, 15 and 17 for a δ at which PLACEMENT succeeds, next to one at which it fails.
#pragma once

#include <vector>

#include "solver/bound/bound.hpp"
#include "solver/patch/patch.hpp"

namespace spread {

// For equal round disks: the optimum is below this if PLACEMENT fails at `pitch` (Lemma 16, inverted).
double equal_radii_bound(double pitch, double radius);

// Gives every cluster the closest pair `enough`, or else its own optimum over the paper's ratio. Returns
// what the failures prove, which under a terrain is nothing.
Bound search_lattices(Patch& patch, double enough);

// Makes sure of the paper's ratio for a layout that other steps made, up to the spacing `enough`: by the
// bound given, by one failed PLACEMENT, or else by the whole search, whose placement is taken if it is
// better. Returns the bound, tightened by the failures and without a witness.
Bound keep_ratio(Patch& patch, double enough, Bound bound);

}  // namespace spread
