// Cuts the surroundings of a few points out of a large group, to work on them alone.
#pragma once

#include <vector>

#include "solver/patch.hpp"

namespace spread {

struct Spot {
  std::vector<Index> members;  // first the loose ones, then a ring that stays still
  std::size_t loose = 0;
};

// Points whose symbols are within `range` of a seed's are loose, and those up to `ring` further hold
// them in. No point is loose in one spot and a member of another.
template <class M>
std::vector<Spot> spots_around(const Patch<M>& patch, const std::vector<Index>& seeds, double spacing,
                               double range, double ring);

// The points that can move, with the pinned ones that they could come within the spacing of.
template <class M>
std::vector<Index> movers_and_obstacles(const Patch<M>& patch, double spacing);

// The spot as a patch, with its ring pinned.
template <class M>
Patch<M> cut_out(const Patch<M>& patch, const Spot& spot);

// Copies the loose points back.
template <class M>
void paste_back(Patch<M>& patch, const Patch<M>& part, const Spot& spot) {
  patch.write_back(part, spot.members);
}

}  // namespace spread
