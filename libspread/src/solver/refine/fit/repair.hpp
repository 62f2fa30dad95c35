// Runs when a neighbour has run into a large solved group, and saves solving all of it again.
#pragma once

#include <vector>

#include "solver/patch/patch.hpp"

namespace spread {

// Gives the clashing points their spacing by moving only what is within `most_symbols` of them. Returns
// those for which that failed.
std::vector<Index> repair_clashes(Patch& patch, std::vector<Index> clashes, double spacing,
                                  double most_symbols);

}  // namespace spread
