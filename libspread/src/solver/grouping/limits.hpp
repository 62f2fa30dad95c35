// Whether a point may take a place that was found for another of its size.
#pragma once

#include "solver/geometry/metric.hpp"
#include "solver/solve.hpp"

namespace spread::grouping {

inline bool is_within_limits(const Problem& problem, Metric metric, Index point, Vec at) {
  const Vec move = at - problem.home[point];
  if (move == Vec{}) return true;
  if ((metric == Metric::l2 ? std::hypot(move.x, move.y) : Linf::norm(move)) > problem.radius[point])
    return false;
  return problem.terrain == nullptr || problem.terrain->boundary(point, at).distance >= 0;
}

}  // namespace spread::grouping
