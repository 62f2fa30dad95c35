// Where the spacing does not fit, gives it to everything but the tight spots.
#pragma once

#include "solver/patch.hpp"
#include "solver/refine/jam.hpp"

namespace spread {

// Starts from the layout that `maximise` left, and raises the spacing step by step. Points that jam at a
// step stay as they are, so each spot gets about what it can bear, and no pair falls below the jam's.
template <class M>
void inflate(Patch<M>& patch, const Jam& jam, double spacing, double work);

}  // namespace spread
