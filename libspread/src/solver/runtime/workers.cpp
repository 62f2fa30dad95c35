#include "solver/runtime/workers.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

namespace spread {
namespace {

// Relaxation runs thousands of short loops in a row, and waking a thread takes longer than one of them.
constexpr std::chrono::microseconds awake_when_idle(100);

std::size_t usable_cores() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

struct Loop {
  Loop(std::size_t count, Task task) : count(count), task(task) {}

  const std::size_t count;
  const Task task;
  std::atomic<std::size_t> next = 0;
  // The rest is guarded by the pool's mutex.
  std::uint64_t serial = 0;
  int helpers = 0;
  std::size_t failed_task = SIZE_MAX;
  std::exception_ptr failure;
};

class Pool;
thread_local Pool* current_pool = nullptr;

class Pool {
 public:
  explicit Pool(std::size_t threads) : unstarted_(threads - 1), outer_(std::exchange(current_pool, this)) {}
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool() {
    {
      const std::lock_guard lock(mutex_);
      is_over_ = true;
      announce();
    }
    for (std::thread& worker : workers_) worker.join();
    current_pool = outer_;
  }

  void run(Loop& loop) {
    std::unique_lock lock(mutex_);
    start_workers(loop.count - 1);
    loop.serial = ++loops_begun_;
    open_.push_back(&loop);
    announce();
    take_part(loop, lock);
    std::erase(open_, &loop);
    // Only newer loops: an older one's task could keep this thread long after its own loop has ended.
    while (loop.helpers > 0) help_or_wait(loop.serial, lock);
    if (loop.failure) std::rethrow_exception(loop.failure);
  }

 private:
  void start_workers(std::size_t wanted) {
    for (; wanted > 0 && unstarted_ > 0; --wanted, --unstarted_) {
      try {
        workers_.emplace_back([this] {
          current_pool = this;
          std::unique_lock lock(mutex_);
          while (!is_over_) help_or_wait(0, lock);
        });
      } catch (const std::system_error&) {
        unstarted_ = 0;  // fewer threads give the same result
        return;
      }
    }
  }

  void take_part(Loop& loop, std::unique_lock<std::mutex>& lock) {
    lock.unlock();
    std::exception_ptr failure;
    std::size_t number = 0;
    try {
      while ((number = loop.next++) < loop.count) loop.task.call(loop.task.function, number);
    } catch (...) {
      failure = std::current_exception();
      loop.next = loop.count;
    }
    lock.lock();
    if (!failure || number > loop.failed_task) return;
    loop.failed_task = number;
    loop.failure = std::move(failure);
  }

  void help_or_wait(std::uint64_t newer_than, std::unique_lock<std::mutex>& lock) {
    for (Loop* loop : open_) {
      if (loop->serial <= newer_than || loop->next >= loop->count) continue;
      ++loop->helpers;
      take_part(*loop, lock);
      if (--loop->helpers == 0) announce();
      return;
    }
    const std::uint64_t seen = changes_;
    lock.unlock();
    const auto bedtime = std::chrono::steady_clock::now() + awake_when_idle;
    while (changes_ == seen && std::chrono::steady_clock::now() < bedtime) std::this_thread::yield();
    lock.lock();
    changed_.wait(lock, [&] { return changes_ != seen; });
  }

  void announce() {
    ++changes_;
    changed_.notify_all();
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<std::uint64_t> changes_ = 0;
  std::uint64_t loops_begun_ = 0;
  std::vector<Loop*> open_;  // oldest first, since their tasks are the largest
  std::vector<std::thread> workers_;
  std::size_t unstarted_;
  bool is_over_ = false;
  Pool* outer_;
};

}  // namespace

void with_workers(int threads, const std::function<void()>& work) {
  const std::size_t cores = usable_cores();
  const Pool pool(threads > 0 ? std::min<std::size_t>(threads, cores) : cores);
  work();
}

void run_tasks(std::size_t count, Task task) {
  if (count == 0) return;
  if (current_pool == nullptr) return with_workers(0, [&] { run_tasks(count, task); });
  Loop loop(count, task);
  current_pool->run(loop);
}

}  // namespace spread
