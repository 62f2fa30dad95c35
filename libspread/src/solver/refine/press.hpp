// Relaxation that does not give up at the first jam.
#pragma once

#include "solver/geometry/random.hpp"
#include "solver/refine/jam.hpp"
#include "solver/refine/relax.hpp"

namespace spread {

// Pushes, and then up to `hops` times rearranges the stressed points and pushes again.
template <class M>
Strain press(const Patch<M>& patch, Relaxation<M>& relaxation, const Push& push, int hops, Random& random);

// After a push that left `strain`, lowers its spacing to where the overlaps vanish, and moves the patch
// there. Gives up, with a spacing of 0, once it cannot beat `to_beat`. More than `enough` is not sought.
template <class M>
Jam release(Patch<M>& patch, Relaxation<M>& relaxation, Strain strain, Push push, double to_beat,
            double enough);

}  // namespace spread
