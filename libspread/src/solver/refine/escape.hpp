// No push takes a point out of a hole between pinned points that is too narrow for it.
#pragma once

#include "solver/geometry/random.hpp"
#include "solver/refine/relax.hpp"

namespace spread {

// Moves such points to wider holes, whoever else is there. Returns whether any moved.
template <class M>
bool escape_from_cages(const Patch<M>& patch, Relaxation<M>& relaxation, double spacing, Random& random);

}  // namespace spread
