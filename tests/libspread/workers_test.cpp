#include <atomic>
#include <mutex>
#include <set>
#include <stdexcept>
#include <thread>

#include "catch.hpp"
#include "solver/runtime/parallel.hpp"

using namespace spread;

TEST_CASE("nested loops run each task once, on no more threads than were allowed", "[threads]") {
  const int threads = GENERATE(1, 2, 0);
  std::vector<int> runs(60 * 50);
  std::mutex mutex;
  std::set<std::thread::id> seen;
  with_workers(threads, [&] {
    for_each_index(60, 1, [&](std::size_t outer) {
      for_each_index(50, 1, [&](std::size_t inner) {
        ++runs[50 * outer + inner];
        const std::lock_guard lock(mutex);
        seen.insert(std::this_thread::get_id());
      });
    });
  });
  CHECK(runs == std::vector(runs.size(), 1));
  CHECK(seen.size() <= (threads > 0 ? threads : std::thread::hardware_concurrency()));
}

TEST_CASE("the first task's exception leaves a loop, after the tasks that had begun have ended",
          "[threads]") {
  std::atomic<int> running = 0;
  const auto task = [&](std::size_t number) {
    ++running;
    std::this_thread::sleep_for(std::chrono::milliseconds(number == 3 ? 20 : 0));
    --running;
    if (number >= 3) throw std::runtime_error(std::to_string(number));
  };
  CHECK_THROWS_WITH(for_each_index(1000, 1, task), "3");
  CHECK(running == 0);
}
