// The default method: matching finds the room, and relaxation finishes the map.
#pragma once

#include <vector>

#include "solver/bound/bound.hpp"

namespace spread {

struct Goal {
  double spacing = 0;
  bool uniform = false;  // where it does not fit, lower it for the whole layer instead of only there
  Layout start;          // empty, or a permitted layout to go on from
  bool searches = true;
};

// `spots` says where to look first for the limit of a uniform spacing. Returns what the searches
// proved, and in place of a witness the points of the tightest jam: none if the goal was reached.
Bound refine(Patch& layer, const Partition& stacks, const std::vector<Bound>& spots, Goal goal);

}  // namespace spread
