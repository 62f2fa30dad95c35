// Runs between pushes: exchanges points that press on their rims with points that have radius to spare, so
// that a crowd of mixed radii goes on expanding.
#pragma once

#include "solver/patch/patch.hpp"

namespace spread {

// Permutes `at` among points of like size. Overlaps stay as they are, but the crowd can then expand.
// `spacing` has an entry for each point. Returns for each point the one whose place it has taken.
std::vector<Index> swap_for_slack(const Patch& patch, Layout& at, const std::vector<double>& spacing);

}  // namespace spread
