// A first layout for a group whose parts can bear very different spacings.
#pragma once

#include "solver/patch.hpp"

namespace spread {

// Matches at the full spacing. The points outside the Hall set keep their sites, which lie outside its
// disks, and the Hall set is matched again on a lattice finer by the factor `step`. Points that are still
// in it at `floor` stay where they are. The seams between terraces are left for relaxation.
template <class M>
void terrace(Patch<M>& patch, double spacing, double floor, double step);

}  // namespace spread
