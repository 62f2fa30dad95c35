#include "solver/runtime/caller_thread.hpp"

#include <chrono>

#include "solver/runtime/workers.hpp"

namespace spread {

void CallerThread::run(int threads, const Progress& progress, const std::function<void(Control)>& work) {
  Control::State state;
  const auto run_work = [&] { with_workers(threads, [&] { work(Control(state)); }); };
  if (!progress) return run_work();

  if (!progress(0)) throw Cancelled();
  const auto announce = [&](bool& flag) {
    const std::lock_guard lock(mutex_);
    flag = true;
    changed_.notify_all();
  };
  std::exception_ptr failure;
  std::thread beside([&] {
    try {
      run_work();
    } catch (...) {
      failure = std::current_exception();
    }
    announce(has_ended_);
  });
  try {
    serve(progress, state);
  } catch (...) {
    state.cancelled = true;
    announce(has_given_up_);
    beside.join();
    throw;
  }
  beside.join();
  if (failure) std::rethrow_exception(failure);
  if (!progress(1)) throw Cancelled();
}

void CallerThread::serve(const Progress& progress, const Control::State& state) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds between_reports(50);
  for (auto due = Clock::now() + between_reports;;) {
    std::unique_lock lock(mutex_);
    changed_.wait_until(lock, due, [&] { return has_ended_ || errand_ != nullptr; });
    if (has_ended_) return;
    const std::function<void()>* errand = errand_;
    lock.unlock();
    if (Clock::now() >= due) {
      if (!progress(state.done)) throw Cancelled();
      due = Clock::now() + between_reports;
    }
    if (errand == nullptr) continue;
    (*errand)();
    lock.lock();
    errand_ = nullptr;
    changed_.notify_all();
  }
}

void CallerThread::ask(const std::function<void()>& errand) {
  if (std::this_thread::get_id() == caller_) return errand();
  std::unique_lock lock(mutex_);
  errand_ = &errand;
  changed_.notify_all();
  changed_.wait(lock, [&] { return errand_ == nullptr || has_given_up_; });
  if (has_given_up_) throw Cancelled();
}

}  // namespace spread
