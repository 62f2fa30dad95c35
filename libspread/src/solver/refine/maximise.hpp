// The largest spacing that a whole group can have.
#pragma once

#include "solver/patch.hpp"
#include "solver/refine/jam.hpp"

namespace spread {

// Searches until the spacing is `enough`, or for about `work` evaluations of a point. The result is no
// worse than the present layout, and within the paper's ratio where that applies.
template <class M>
Jam maximise(Patch<M>& patch, double enough, double work);

}  // namespace spread
