#include "solver/refine/crowded/lattice_levels.hpp"

#include "solver/patch/gaps.hpp"
#include "solver/patch/windows.hpp"
#include "solver/refine/search/lattice_start.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {

void match_by_levels(Patch& patch, double spacing, double floor) {
  Patch open = patch;  // points are pinned in it as they settle
  for (double level = spacing; level > floor && open.has_movable_pair(); level /= tuning::level_step) {
    const std::vector<Index> members = movers_and_obstacles(open, level);
    Patch part = open.extract(members);
    const Partition stacks = part.stacks();
    Lattice lattice = lattice_on_rim(part, level * lattice_size(part));
    limit_phases(lattice, stacks);
    const Placed placed = place_on_lattice(part, stacks, lattice);

    // Sizes play no part in a matching, so only distances tell whether it has worked.
    std::vector<double> room =
        placed.off_lattice > 0 ? gaps(part, false) : std::vector(part.size(), infinity);
    for (const Index k : placed.hall_set) room[k] = 0;
    // What goes on to the next level is pinned in this one, so that it is not written back.
    for (Index k = 0; k < part.size(); ++k) {
      if (room[k] < 0.99 * patch.metric.success() * lattice.pitch) part.points[k].pin();
    }
    open.write_back(part, members);
    for (Index k = 0; k < part.size(); ++k) {
      if (!part.points[k].pinned()) open.points[members[k]].pin();
    }
  }
  patch.set_layout(open.layout());
}

std::vector<Index> hall_set(Patch patch, double spacing) {
  Lattice lattice = lattice_on_rim(patch, spacing * lattice_size(patch));
  return match_roughly(patch, patch.stacks(), lattice).hall_set;
}

}  // namespace spread
