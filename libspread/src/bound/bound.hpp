// Proved upper bounds on the closest pair. The terrain is ignored, which can only raise the optimum.
#pragma once

#include <vector>

#include "patch.hpp"

namespace spread {

struct Bound {
  double distance = infinity;  // no placement's closest pair is further apart
  double spacing = infinity;   // no placement meets a larger spacing, given the sizes
  std::vector<Index> witness;  // points that prove it by themselves

  void tighten(const Bound& other) {
    if (other.spacing < spacing || (other.spacing == spacing && other.distance < distance))
      witness = other.witness;
    distance = std::min(distance, other.distance);
    spacing = std::min(spacing, other.spacing);
  }
};

// Bounds from the tightest pair, the tightest stack and the densest places, tightest first. The first
// has the least figures of them all. There is always one, infinite if no pair can change.
template <class M>
std::vector<Bound> tight_spots(const Patch<M>& patch, const Partition& stacks);

}  // namespace spread
