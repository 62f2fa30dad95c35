// The largest spacing that all of a group can have, for one that does not simply fit.
#pragma once

#include "solver/refine/fit/patterns.hpp"
#include "solver/refine/search/jam.hpp"

namespace spread {

// In evaluations of a point. `share` is the group's part of a fixed amount; the rest grows with the group.
double search_work(const Patch& group, double share);

// Aims at `aim`, and stops at `spacing`. If that does not fit, the tightest points stand in for the
// witness of the jam's bound.
Jam search_group(Patch& group, double aim, double spacing, double work, Patterns& patterns);

// The points that have the least room, to 0.1%. None if they have the spacing.
std::vector<Index> tightest_points(const Patch& patch, double spacing);

}  // namespace spread
