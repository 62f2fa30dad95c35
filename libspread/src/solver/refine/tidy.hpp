// Shortens travel without taking room from any point.
#pragma once

#include "solver/patch.hpp"

namespace spread {

// Swaps points and slides them towards home. A point moves only to where it has the whole spacing, and
// afterwards none could go straight home and still have it.
template <class M>
void tidy(Patch<M>& patch, double spacing);

}  // namespace spread
