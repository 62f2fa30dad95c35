// Progress for the steps that run on the caller's own thread.
#pragma once

#include <algorithm>
#include <cerrno>
#include <chrono>

#include "solver/runtime/control.hpp"

namespace spread::gis {

class Meter {
 public:
  Meter() = default;
  explicit Meter(const Progress& progress) : progress_(progress ? &progress : nullptr) {}

  // The meter for a step that takes the given stretch of this one.
  Meter part(double from, double to) const {
    Meter step = *this;
    step.from_ = from_ + span_ * from;
    step.span_ = span_ * (to - from);
    step.done_ = 0;
    return step;
  }

  // Cheap enough to call for each feature: it passes on 20 calls a second. Throws Cancelled.
  void report(double fraction) {
    done_ = std::clamp(fraction, done_, 1.0);
    if (progress_ == nullptr) return;
    const auto now = std::chrono::steady_clock::now();
    if (now < due_) return;
    due_ = now + std::chrono::milliseconds(50);
    const int pending = errno;  // a writer may be about to look at it
    if (!(*progress_)(from_ + span_ * done_)) throw Cancelled();
    errno = pending;
  }
  void check() { report(done_); }

  // For run_controlled. Empty if nobody is listening.
  Progress as_progress() const {
    if (progress_ == nullptr) return {};
    return [*this](double fraction) { return (*progress_)(from_ + span_ * fraction); };
  }

 private:
  const Progress* progress_ = nullptr;
  double from_ = 0;
  double span_ = 1;
  double done_ = 0;
  std::chrono::steady_clock::time_point due_;
};

class Stopwatch {
 public:
  // The seconds since the last lap, or since the start.
  double lap() {
    const auto before = last_;
    last_ = std::chrono::steady_clock::now();
    return std::chrono::duration<double>(last_ - before).count();
  }

 private:
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

}  // namespace spread::gis
