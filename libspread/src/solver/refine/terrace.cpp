#include "solver/refine/terrace.hpp"

#include "solver/gaps.hpp"
#include "solver/refine/lattice_start.hpp"
#include "solver/refine/spots.hpp"

namespace spread {

template <class M>
void terrace(Patch<M>& patch, double spacing, double floor, double step) {
  Patch<M> open = patch;  // points are pinned in it as they settle
  for (double level = spacing; level > floor && open.has_movable_pair(); level /= step) {
    const std::vector<Index> members = movers_and_obstacles(open, level);
    Patch<M> part = open.extract(members);
    const Partition stacks = part.stacks();
    Lattice lattice = lattice_on_rim(part, level * part.largest_size());
    lattice.most_phases = affordable_phases(stacks);
    const Placed placed = place_on_lattice(part, stacks, lattice);

    std::vector<double> room = gaps(part);
    for (const Index k : placed.hall_set) room[k] = 0;
    // What goes on to the next terrace is pinned in this one, so that it is not written back.
    for (Index k = 0; k < part.size(); ++k) {
      if (room[k] < 0.99 * M::success * level) part.points[k].pin();
    }
    open.write_back(part, members);
    for (Index k = 0; k < part.size(); ++k) {
      if (!part.points[k].pinned()) open.points[members[k]].pin();
    }
  }
  patch.set_layout(open.layout());
}

template void terrace(Patch<L2>&, double, double, double);
template void terrace(Patch<Linf>&, double, double, double);

}  // namespace spread
