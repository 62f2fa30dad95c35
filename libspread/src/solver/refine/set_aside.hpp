// A small jam must not cost the rest of a dense group its spacing.
#pragma once

#include "solver/refine/jam.hpp"
#include "solver/refine/patterns.hpp"

namespace spread {

// Where far more points are crowded than the tight spots account for, holds those spots still and solves
// the rest afresh for the full spacing. Keeps the result only if it is better.
template <class M>
void fit_around_jams(Patch<M>& group, const Jam& jam, double spacing, double work, Patterns<M>& patterns);

}  // namespace spread
