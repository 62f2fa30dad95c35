// Runs last on every group: shortens travel without taking room from any point.
#pragma once

#include "solver/patch/patch.hpp"

namespace spread {

// Swaps points and slides them towards home. A point moves only to where it has the whole spacing, and
// afterwards none could go straight home and still have it.
void shorten_travel(Patch& patch, double spacing, int most_rounds = 8);

}  // namespace spread
