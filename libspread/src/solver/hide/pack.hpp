// Shows as many symbols as it can, rank by rank, with no regard for how far they move.
#pragma once

#include "solver/hide/scene.hpp"

namespace spread::hiding {

// The scene is this share of its layer, and gets as much of the work that a layer is worth.
template <class M>
Places pack(const Scene<M>& scene, double share);

}  // namespace spread::hiding
