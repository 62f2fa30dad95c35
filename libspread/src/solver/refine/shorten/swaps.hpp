// Runs after a matching, between pushes and at the end: exchanges points wherever that shortens their squared
// travel. At a minimum of that sum, neighbours keep their order and leaders do not cross.
#pragma once

#include "solver/patch/patch.hpp"

namespace spread {

// Only points whose sizes are within the factor `alike` of each other change places, so with a factor
// of 1 no gap changes. Returns whether any did.
bool swap_towards_home(Patch& patch, double alike);

}  // namespace spread
