#pragma once

#include <vector>

#include "geometry/vec.hpp"

namespace spread {

// What stops a layout from having a larger spacing.
struct Jam {
  double spacing = 0;         // that every pair has
  std::vector<Index> core{};  // the points that bear the load; empty if not known
  double work = 0;            // that it took to find, in evaluations of a point
};

}  // namespace spread
