#include "solver/runtime/control.hpp"

#include <algorithm>
#include <chrono>
#include <future>

#include "solver/runtime/workers.hpp"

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
  Control::State state;
  const auto run = [&] { with_workers(threads, [&] { work(Control(state)); }); };
  if (!progress) return run();

  if (!progress(0)) throw Cancelled();
  // The future's destructor joins, so the work never outlives `state`.
  auto running = std::async(std::launch::async, run);
  try {
    while (running.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
      if (!progress(state.done)) throw Cancelled();
    }
  } catch (...) {
    state.cancelled = true;
    throw;
  }
  running.get();
  if (!progress(1)) throw Cancelled();
}

}  // namespace spread
