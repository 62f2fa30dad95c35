// Moves points off obstacles, before they are moved apart.
#pragma once

#include "solver/patch/patch.hpp"

namespace spread {

// Puts each point on the nearest position where a symbol of the given spacing is clear of the
// obstacles, and makes that its anchor. Failing that, its centre keeps clear; failing that too,
// it ignores them.
void set_anchors(Patch& patch, double spacing);

}  // namespace spread
