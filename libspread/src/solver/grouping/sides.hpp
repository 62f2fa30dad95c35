// Keeps points on their own side of a stack from one zoom to the next.
#pragma once

#include "solver/grouping/group.hpp"

namespace spread {

// Points with one home, size and group change places, so that each is near to where it was shown `earlier`.
// The same places stay taken, so no gap changes, and nor does the travel of a stack.
void keep_sides(const Problem& problem, Metric metric, const Grouping& groups, const Solution& earlier,
                Solution& solution, Control control = {});

}  // namespace spread
