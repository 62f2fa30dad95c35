#include "solver/runtime/control.hpp"

#include <algorithm>

#include "solver/runtime/caller_thread.hpp"

namespace spread {

void Control::report(double fraction) const {
  if (state_ == nullptr) return;
  check();
  const double done = from_ + span_ * std::clamp(fraction, 0.0, 1.0);
  double seen = state_->done.load();
  while (seen < done && !state_->done.compare_exchange_weak(seen, done)) {
  }
}

Control Control::part(double from, double to) const {
  Control step = *this;
  step.from_ = from_ + span_ * from;
  step.span_ = span_ * (to - from);
  return step;
}

void run_controlled(int threads, const Progress& progress, const std::function<void(Control)>& work) {
  CallerThread().run(threads, progress, work);
}

}  // namespace spread
