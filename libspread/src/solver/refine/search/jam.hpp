// The outcome of a search.
#pragma once

#include <vector>

#include "solver/bound/bound.hpp"

namespace spread {

// What stops a layout from having a larger spacing.
struct Jam {
  double spacing = 0;         // that every pair has
  std::vector<Index> core{};  // the points that bear the load; empty if not known
  double work = 0;            // that it took to find, in evaluations of a point
  Bound bound{};              // what was proved on the way
};

}  // namespace spread
