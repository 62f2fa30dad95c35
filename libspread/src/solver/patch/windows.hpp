// Cuts the surroundings of a few points out of a large group, to work on them alone.
#pragma once

#include <vector>

#include "solver/patch/patch.hpp"

namespace spread {

struct Window {
  std::vector<Index> members;  // first the loose ones, then a ring that stays still
  std::size_t loose = 0;
};

// Points whose symbols are within `range` of a seed's are loose, and those up to `ring` further hold
// them in. No point is loose in one window and a member of another.
std::vector<Window> windows_around(const Patch& patch, const std::vector<Index>& seeds, double spacing,
                                   double range, double ring);

// The points that can move, with the pinned ones that they could come within the spacing of.
std::vector<Index> movers_and_obstacles(const Patch& patch, double spacing);

// The window as a patch, with its ring pinned.
Patch cut_out(const Patch& patch, const Window& window);

// Cuts each window out, changes it, and copies its loose points back. Several run at once.
void change_windows(Patch& patch, const std::vector<Window>& windows,
                    const std::function<void(Patch&)>& change);

// Shrinks each disk to `reach`, inside the true one, so that no point can get past the ring.
void tether(Patch& part, double reach);

}  // namespace spread
