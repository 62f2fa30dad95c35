#include "solver/refine/local_search.hpp"

#include "solver/gaps.hpp"
#include "solver/refine/relax.hpp"
#include "solver/refine/spots.hpp"
#include "solver/runtime/parallel.hpp"

namespace spread {
namespace {

// Shrinks the disk, inside the true one, so that the point cannot leave its spot.
template <class M>
void tether(Point& point, double radius) {
  if (point.radius <= radius) return;
  point.home += M::clamp(point.at - point.home, point.radius - radius);
  point.radius = radius;
  point.anchor = point.at;
}

}  // namespace

template <class M>
Jam LocalSearch<M>::improve(Patch<M>& patch, double from, double goal, double work) {
  // A short push frees all that is not jammed.
  const double spacing = std::min(goal, from * (1 + step_));
  Relaxation<M> relaxation(patch, work);
  relaxation.push({spacing * 1.002, 60, 1e-3 * spacing, 0.02});
  patch.set_layout(relaxation.confined());
  Jam result{.work = relaxation.work() + 40.0 * patch.size()};

  const double good_enough = spacing < goal ? spacing - 0.15 * (spacing - from) : spacing;
  const std::vector<Index> jammed = movers_below(patch, good_enough);
  const double symbol = spacing * patch.typical_size();
  const std::vector<Spot> spots = spots_around(patch, jammed, spacing, 2 * symbol, 2 * symbol);
  double loose = 0;
  for (const Spot& spot : spots) loose += spot.loose;
  if (loose > 0.25 * movers_) {
    step_ /= loose > 0.5 * movers_ && step_ < 0.05 ? 10 : 3;
    return result;
  }

  std::vector<Jam> jams(spots.size());
  for_each_index(spots.size(), 1, [&](std::size_t k) {
    Patch<M> part = cut_out(patch, spots[k]);
    for (Point& point : part.points) tether<M>(point, 1.5 * symbol);
    jams[k] = search_(part, spacing, std::min(0.2 * work / loose, 5000.0) * spots[k].loose);
    paste_back(patch, part, spots[k]);
    for (Index& i : jams[k].core) i = spots[k].members[i];
  });
  result.spacing = least_gap(patch);
  for (const Jam& jam : jams) {
    result.work += jam.work;
    if (jam.spacing < result.spacing * 1.001) result.core = jam.core;
  }
  const double gained = (result.spacing - from) / (spacing - from);
  step_ = gained > 0.8 ? std::min(1.5 * step_, 0.2) : std::max(0.7 * step_, 0.01);
  failures_ = gained > 0 ? 0 : failures_ + 1;
  return result;
}

template class LocalSearch<L2>;
template class LocalSearch<Linf>;

}  // namespace spread
