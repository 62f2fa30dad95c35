// For a group that does not simply fit.
#pragma once

#include "solver/refine/jam.hpp"
#include "solver/refine/patterns.hpp"

namespace spread {

// Finds the largest spacing up to the one given, and unless it is to be `uniform`, gives more to the points
// outside the jam. `share` is the group's part of a fixed amount of work. The core is empty if it fits.
template <class M>
Jam search_group(Patch<M>& group, double spacing, bool uniform, double share, Patterns<M>& patterns);

}  // namespace spread
