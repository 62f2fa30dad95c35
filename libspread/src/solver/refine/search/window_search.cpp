#include "solver/refine/search/window_search.hpp"

#include "solver/patch/gaps.hpp"
#include "solver/patch/windows.hpp"
#include "solver/refine/relax/relaxation.hpp"
#include "solver/runtime/parallel.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {

Jam WindowSearch::improve(Patch& patch, double from, double goal, double work) {
  // A short push frees all that is not jammed.
  const double spacing = std::min(goal, from * (1 + step_));
  Relaxation relaxation(patch, work);
  relaxation.push({spacing * 1.002, 60, 1e-3 * spacing, 0.02});
  patch.set_layout(relaxation.confined());
  Jam result{.work = relaxation.work() + 40.0 * patch.size()};

  const double good_enough = spacing < goal ? spacing - 0.15 * (spacing - from) : spacing;
  const std::vector<Index> jammed = movers_below(patch, good_enough);
  const double symbol = spacing * patch.typical_size();
  const std::vector<Window> windows = windows_around(patch, jammed, spacing, 2 * symbol, 2 * symbol);
  double loose = 0;
  for (const Window& window : windows) loose += window.loose;
  if (loose > tuning::most_in_windows * movers_) {
    step_ /= loose > 2 * tuning::most_in_windows * movers_ && step_ < 0.05 ? 10 : 3;
    return result;
  }

  std::vector<Jam> jams(windows.size());
  for_each_index(windows.size(), 1, [&](std::size_t k) {
    Patch part = cut_out(patch, windows[k]);
    tether(part, 1.5 * symbol);
    jams[k] = search_(part, spacing, std::min(0.2 * work / loose, tuning::window_work) * windows[k].loose);
    patch.write_back(part, windows[k].members);
    for (Index& i : jams[k].core) i = windows[k].members[i];
  });
  result.spacing = least_gap(patch);
  for (const Jam& jam : jams) {
    result.work += jam.work;
    if (jam.spacing < result.spacing * 1.001) result.core = jam.core;
  }
  const double gained = (result.spacing - from) / (spacing - from);
  step_ = gained > 0.8 ? std::min(1.5 * step_, 2 * tuning::first_window_step)
                       : std::max(0.7 * step_, tuning::least_window_step);
  failures_ = gained > 0 ? 0 : failures_ + 1;
  return result;
}

}  // namespace spread
