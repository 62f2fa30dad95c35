// Measures a placement. Nothing here trusts the steps that made it.
#pragma once

#include <vector>

#include "solver/patch/patch.hpp"

namespace spread {

// For each point, the spacing that it has: the least distance to another point over their mean size.
// With `by_size` off, the plain distance.
std::vector<double> gaps(const Patch& patch, bool by_size = true);

// The least of the gaps of the points that can move, which leaves out pairs of two pinned points.
double least_gap(const Patch& patch, const std::vector<double>& gaps);
// The same figure, found faster where the gaps themselves are not wanted.
double least_gap(const Patch& patch, bool by_size = true);

// The points that can move and have less than the spacing.
std::vector<Index> movers_below(const Patch& patch, double spacing);

inline bool reaches(double gap, double spacing) { return gap >= spacing * (1 - tolerance); }

}  // namespace spread
