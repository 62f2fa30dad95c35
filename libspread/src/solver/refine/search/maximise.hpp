// Runs on a group that does not simply fit, and finds the largest spacing that all of it can have.
#pragma once

#include "solver/patch/patch.hpp"
#include "solver/refine/search/jam.hpp"

namespace spread {

struct Search {
  double aim;
  double work;  // in evaluations of a point
  // The work after which it gives up, but for the more that each gain earns it.
  double patience = infinity;
  // It stops here, on its way to the aim. So a search that wants more passes through the same layouts.
  double enough = infinity;
};

// The result is no worse than the present layout.
Jam maximise(Patch& patch, const Search& search);

}  // namespace spread
