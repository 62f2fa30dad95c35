// Exchanges points that press on their rims with points that have radius to spare.
#pragma once

#include "solver/patch.hpp"

namespace spread {

// Permutes `at` among points of like size. Overlaps stay as they are, but the crowd can then expand.
template <class M>
void trade_for_slack(const Patch<M>& patch, Layout& at, double symbol);

}  // namespace spread
