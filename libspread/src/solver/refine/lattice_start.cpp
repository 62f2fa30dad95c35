#include "solver/refine/lattice_start.hpp"

namespace spread {

template <class M>
Placed match_roughly(Patch<M>& patch, const Partition& stacks, Lattice& lattice) {
  constexpr double to_any_site = 0.58;  // a disk this large always holds one
  lattice.most_phases = affordable_phases(stacks);
  Placed placed = place_on_lattice(patch, stacks, lattice);
  if (placed.unmatched > 0 && 20 * placed.off_lattice > patch.size() && lattice.leeway < to_any_site) {
    lattice.leeway = to_any_site;
    placed = place_on_lattice(patch, stacks, lattice);
  }
  return placed;
}

template <class M>
double match_tightly(Patch<M>& patch, const Partition& stacks, Lattice lattice) {
  // The share of the Hall set without a site tells how much finer the lattice has to be. That is too
  // little where the set has tighter parts, so the steps also grow.
  double too_wide = 0;
  for (double least_step = stacks.size() < 20'000 ? 0.004 : 0.01; least_step < 1e6; least_step *= 1.7) {
    const Placed placed = match_roughly(patch, stacks, lattice);
    if (placed.unmatched == 0) break;
    const double share =
        static_cast<double>(placed.unmatched) / std::max(placed.hall_set.size(), placed.unmatched + 1);
    too_wide = lattice.pitch;
    lattice.pitch *= std::min(std::sqrt(1 - share), 1 / (1 + least_step));
  }
  // Among pinned points a step can go much too far, since a finer lattice also has fewer blocked sites.
  while (patch.count_movers() < patch.size() && too_wide > 1.04 * lattice.pitch) {
    Patch<M> trial = patch;
    Lattice wider = lattice;
    wider.pitch = std::sqrt(too_wide * lattice.pitch);
    if (match_roughly(trial, stacks, wider).unmatched > 0) {
      too_wide = wider.pitch;
    } else {
      lattice = wider;
      patch.set_layout(trial.layout());
    }
  }
  return lattice.pitch;
}

template Placed match_roughly(Patch<L2>&, const Partition&, Lattice&);
template Placed match_roughly(Patch<Linf>&, const Partition&, Lattice&);
template double match_tightly(Patch<L2>&, const Partition&, Lattice);
template double match_tightly(Patch<Linf>&, const Partition&, Lattice);

}  // namespace spread
