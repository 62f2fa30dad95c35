// One attempt of the search: relaxation that rearranges the points where they jam, and then lets go.
#pragma once

#include "solver/geometry/random.hpp"
#include "solver/refine/relax/relaxation.hpp"
#include "solver/refine/search/jam.hpp"

namespace spread {

// Pushes, and then up to `shifts` times rearranges the stressed points and pushes again.
Strain press(const Patch& patch, Relaxation& relaxation, const Push& push, int shifts, Random& random);

// After a push that left `strain`, lowers its spacing to where the overlaps vanish, and moves the patch
// there. Gives up, with a spacing of 0, once it cannot beat `to_beat`. More than `enough` is not sought.
Jam release(Patch& patch, Relaxation& relaxation, Strain strain, Push push, double to_beat, double enough);

}  // namespace spread
