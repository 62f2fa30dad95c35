// Runs work beside the caller's thread, which stays free to hear of progress and to answer questions.
#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "solver/runtime/control.hpp"

namespace spread {

// Make it on the caller's thread.
class CallerThread {
 public:
  // As run_controlled.
  void run(int threads, const Progress& progress, const std::function<void(Control)>& work);

  // From the work, outside its parallel loops: has the caller's thread do the errand, and waits for it.
  // Throws Cancelled if the caller has given up.
  void ask(const std::function<void()>& errand);

 private:
  void serve(const Progress& progress, const Control::State& state);

  const std::thread::id caller_ = std::this_thread::get_id();
  std::mutex mutex_;
  std::condition_variable changed_;
  const std::function<void()>* errand_ = nullptr;
  bool has_ended_ = false;
  bool has_given_up_ = false;
};

}  // namespace spread
