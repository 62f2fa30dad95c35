#include "solver/runtime/control.hpp"

#include <algorithm>
#include <thread>
#include <vector>

#include "catch.hpp"

using namespace spread;

TEST_CASE("progress is called on the caller's thread, and can cancel", "[threads]") {
  std::vector<std::thread::id> callers;
  const Progress progress = [&](double) {
    callers.push_back(std::this_thread::get_id());
    return callers.size() < 3;
  };
  const auto endless = [](Control control) {
    for (;;) control.check();
  };
  CHECK_THROWS_AS(run_controlled(2, progress, endless), Cancelled);
  CHECK(std::count(callers.begin(), callers.end(), std::this_thread::get_id()) == 3);
}

TEST_CASE("a step's progress is scaled to its stretch, and never goes back") {
  Control::State state;
  const Control whole(state);
  whole.part(0.5, 1).part(0, 0.5).report(0.5);
  CHECK(state.done == 0.625);
  whole.report(0.1);
  CHECK(state.done == 0.625);
}
