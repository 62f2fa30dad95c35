// The last step: checks the placement in the caller's own coordinates, and measures it.
#pragma once

#include "solver/patch/patch.hpp"
#include "solver/solve.hpp"

namespace spread {

// Takes back what rounding has pushed past a radius, and throws std::logic_error for any more than that.
// `layer` may hold the points in any order. Fills in the positions, gaps and statuses, `closest`,
// `spacing_reached` and `obstructed`.
void measure(Patch& layer, double spacing, Solution& solution);

}  // namespace spread
