// Measures a placement. Nothing here trusts the steps that made it.
#pragma once

#include <vector>

#include "solver/patch.hpp"

namespace spread {

// For each point, the spacing that it has: the least distance to another point over their mean size.
// With `by_size` off, the plain distance.
template <class M>
std::vector<double> gaps(const Patch<M>& patch, bool by_size = true);

// The least of the gaps of the points that can move, which leaves out pairs of two pinned points.
template <class M>
double least_gap(const Patch<M>& patch, const std::vector<double>& gaps) {
  double least = infinity;
  for (std::size_t i = 0; i < patch.size(); ++i) {
    if (!patch.points[i].pinned()) least = std::min(least, gaps[i]);
  }
  return least;
}

// The same figure, found faster where the gaps themselves are not wanted.
template <class M>
double least_gap(const Patch<M>& patch, bool by_size = true);

// The points that can move and have less than the spacing.
template <class M>
std::vector<Index> movers_below(const Patch<M>& patch, double spacing) {
  const std::vector<double> room = gaps(patch);
  std::vector<Index> below;
  for (Index i = 0; i < patch.size(); ++i) {
    if (!patch.points[i].pinned() && room[i] < spacing) below.push_back(i);
  }
  return below;
}

inline bool reaches(double gap, double spacing) { return gap >= spacing * (1 - tolerance); }

}  // namespace spread
