// The threads of one run. They start when a loop first needs them, and end with the run.
#pragma once

#include <cstddef>
#include <functional>

namespace spread {

// Calls `work` on this thread, and lets its loops use so many threads in all (0: one for each core).
void with_workers(int threads, const std::function<void()>& work);

// A borrowed function of a task's number.
struct Task {
  void (*call)(const void* function, std::size_t number);
  const void* function;
};

// Returns when tasks 0 to count - 1 are done. They may run loops of their own. If any throws, those that have
// not begun are dropped, and the exception with the lowest number is passed on.
void run_tasks(std::size_t count, Task task);

}  // namespace spread
