#include "solver/refine/set_aside.hpp"

#include "solver/gaps.hpp"
#include "solver/refine/fit.hpp"
#include "solver/refine/inflate.hpp"
#include "solver/refine/maximise.hpp"

namespace spread {
namespace {

// Counts a crowded point for itself, and for how much it lacks.
template <class M>
double shortfall(const Patch<M>& group, double spacing) {
  double sum = 0;
  for (const double room : gaps(group)) sum += reaches(room, spacing) ? 0 : 1.1 - room / spacing;
  return sum;
}

// Pins the jam, the crowded points that can hardly move, and each spot that is proved too tight. False
// if they come to more than `most`.
template <class M>
bool hold_tight_spots(Patch<M>& held, const Jam& jam, const std::vector<Index>& crowded, double spacing,
                      std::size_t most) {
  const std::size_t movers = held.count_movers();
  for (const Index i : jam.core) held.points[i].pin();
  for (const Index i : crowded) {
    if (held.points[i].radius < 0.5 * spacing * held.points[i].size) held.points[i].pin();
  }
  for (int round = 0; round < 8 && movers - held.count_movers() <= most; ++round) {
    const std::vector<Bound> spots = tight_spots(held, held.stacks());
    if (spots[0].spacing >= spacing) return true;
    for (const Index i : spots[0].witness) held.points[i].pin();
  }
  return false;
}

}  // namespace

template <class M>
void fit_around_jams(Patch<M>& group, const Jam& jam, double spacing, double work, Patterns<M>& patterns) {
  const std::vector<Index> crowded = movers_below(group, spacing * (1 - tolerance));
  if (crowded.size() < 8) return;
  Patch<M> held = group;
  if (!hold_tight_spots(held, jam, crowded, spacing, crowded.size() / 2)) return;
  if (!fit(held, spacing, patterns)) {
    const Jam next = maximise(held, spacing, work);
    if (!reaches(next.spacing, spacing)) inflate(held, next, spacing, work);
  }
  Patch<M> trial = group;
  trial.set_layout(held.layout());
  if (least_gap(trial) >= least_gap(group) && shortfall(trial, spacing) < shortfall(group, spacing))
    group.set_layout(trial.layout());
}

template void fit_around_jams(Patch<L2>&, const Jam&, double, double, Patterns<L2>&);
template void fit_around_jams(Patch<Linf>&, const Jam&, double, double, Patterns<Linf>&);

}  // namespace spread
