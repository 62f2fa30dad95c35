// Repairs a solved group where a neighbour has joined it, without solving it again.
#pragma once

#include <vector>

#include "solver/patch.hpp"

namespace spread {

// Gives the clashing points their spacing by moving only what is near them. On failure nothing moves.
template <class M>
bool mend(Patch<M>& patch, const std::vector<Index>& clashes, double spacing);

}  // namespace spread
