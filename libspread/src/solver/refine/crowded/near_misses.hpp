// Runs after the room is shared out. Points that nearly have the spacing are often only badly arranged, and
// a search of each such place alone gives it to them, however hopeless the rest of the group is.
#pragma once

#include "solver/patch/patch.hpp"

namespace spread {

// Counts each crowded point for itself, and for how much it lacks.
double shortfall(const Patch& patch, double spacing);

// Takes about `work` evaluations of a point at most. The closest pair does not fall.
void search_near_misses(Patch& group, double spacing, double work);

}  // namespace spread
