// Proved upper bounds on the closest pair. The terrain is ignored, which can only raise the optimum.
#pragma once

#include <tuple>
#include <vector>

#include "solver/patch/patch.hpp"

namespace spread {

struct Bound {
  double distance = infinity;  // no placement's closest pair is further apart
  double spacing = infinity;   // no placement meets a larger spacing, given the sizes
  std::vector<Index> witness;  // points that prove it by themselves

  // For use outside a patch whose coordinates were rounded. The witness is left behind.
  Bound widened(double rounding) const {
    if (!std::isnormal(distance)) return {};
    return {distance + rounding, spacing * (1 + rounding / distance), {}};
  }
  void tighten(const Bound& other) {
    if (std::tie(other.spacing, other.distance) < std::tie(spacing, distance) && !other.witness.empty())
      witness = other.witness;
    distance = std::min(distance, other.distance);
    spacing = std::min(spacing, other.spacing);
  }
};

// Bounds from the tightest pair, stack and cage, and from the densest places, tightest first. The first
// has the least figures of them all. There is always one, infinite if no pair can change.
std::vector<Bound> tight_spots(const Patch& patch, const Partition& stacks);

}  // namespace spread
