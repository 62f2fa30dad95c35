// The last step: checks the placement in the caller's own coordinates, and measures it.
#pragma once

#include "solver/patch.hpp"
#include "solver/solve.hpp"

namespace spread {

// Takes back what rounding has pushed past a radius, and throws std::logic_error for any more than that.
// Fills in the positions, gaps and statuses, `closest`, `spacing_reached` and `obstructed`.
template <class M>
void verify(Patch<M>& layer, double spacing, Solution& solution);

}  // namespace spread
