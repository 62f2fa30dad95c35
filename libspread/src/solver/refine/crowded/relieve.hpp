// Runs on each group that cannot have the spacing, and gives it to everything but the tight spots.
#pragma once

#include "solver/bound/bound.hpp"

namespace spread {

struct Relief {
  double spacing;
  Layout fallback;            // what a run with no spacing ends with
  double least;               // the spacing of the whole layer there, which no pair will fall below
  std::vector<Index> jammed;  // the points that hold the layer to it, which stay
  int steps;                  // of each stage of sharing
  double work;                // for a search of the whole group
};

// Both return what they proved on the way.
Bound relieve(Patch& group, const Relief& relief);
// For a group that is relieved already, but for some clashes with neighbours that have joined it.
Bound relieve_clashes(Patch& group, const std::vector<Index>& clashes, const Relief& relief);

}  // namespace spread
