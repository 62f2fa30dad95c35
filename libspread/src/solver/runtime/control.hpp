// Threads, progress and cancellation for one run.
#pragma once

#include <atomic>
#include <functional>
#include <stdexcept>

namespace spread {

struct Cancelled : std::runtime_error {
  Cancelled() : std::runtime_error("cancelled") {}
};

// Takes the fraction done, and returns false to cancel.
using Progress = std::function<bool(double)>;

// What the work sees of its caller. Cheap to copy, and safe from any thread.
class Control {
 public:
  struct State {
    std::atomic<bool> cancelled{false};
    std::atomic<double> done{0};
  };

  Control() = default;  // never cancelled, and reports to nobody
  explicit Control(State& state) : state_(&state) {}

  // Throws Cancelled once the caller has asked to stop. Cheap enough for inner loops.
  void check() const {
    if (state_ != nullptr && state_->cancelled.load(std::memory_order_relaxed)) throw Cancelled();
  }
  // Checks, and records the fraction of this part that is done. Progress never goes back.
  void report(double fraction) const;
  // The control for a step that takes the given stretch of this part.
  Control part(double from, double to) const;

 private:
  State* state_ = nullptr;
  double from_ = 0;
  double span_ = 1;
};

// Runs `work` on at most `threads` threads (0: all cores), and passes on what it throws. `progress`
// may be empty; otherwise the work runs elsewhere while this thread calls it 20 times a second.
void run_controlled(int threads, const Progress& progress, const std::function<void(Control)>& work);

}  // namespace spread
