// Commits the fault that it is asked for. A sanitizer build that does not report it is checking nothing.
#include <atomic>
#include <chrono>
#include <climits>
#include <memory>
#include <string_view>
#include <thread>

#include "solver/runtime/parallel.hpp"

// The two tasks take turns through a relaxed counter, which orders nothing, so that one thread cannot do
// both.
static void race_in_the_pool(volatile int& total) {
  std::atomic<std::size_t> turn = 0;
  const auto wait_for = [&](std::size_t wanted) {
    for (int k = 0; k < 20'000 && turn.load(std::memory_order_relaxed) < wanted; ++k)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  };
  spread::for_each_index(2, 1, [&](std::size_t task) {
    turn.fetch_add(1, std::memory_order_relaxed);
    wait_for(2 + task);
    total = total + 1;
    turn.fetch_add(1, std::memory_order_relaxed);
    wait_for(4);
  });
}

int main(int argc, char** argv) {
  const std::string_view fault = argc > 1 ? argv[1] : "";
  volatile int total = argc;
  if (fault == "thread") race_in_the_pool(total);
  if (fault == "undefined") total = total + INT_MAX;
  if (fault == "address") total = std::make_unique<int[]>(argc).get()[total];
  return 0;
}
