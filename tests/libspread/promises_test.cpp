// The solver's five promises, checked by brute force.
#include <numeric>

#include "catch.hpp"
#include "instances.hpp"

using namespace instances;

namespace {

void check_promises(const Problem& problem, const Options& options, const Solution& solution) {
  const Metric metric = options.metric;
  const double reached = closest(metric, problem, solution.position);
  CHECK(outside(metric, problem, solution.position) == 0);
  CHECK(solution.spacing_reached == Approx(reached));
  CHECK(solution.spacing_bound >= reached * (1 - 1e-9));
  CHECK(solution.upper_bound >= solution.closest * (1 - 1e-9));
  CHECK(strays(metric, problem, solution.position, options.spacing > 0 ? options.spacing : reached) == 0);
  for (std::size_t i = 0; i < problem.home.size(); ++i) {
    const double has = room(metric, problem, solution.position, i, solution.position[i]);
    const bool stayed = solution.position[i] == problem.home[i];
    if (has < options.spacing * (1 - 1e-5)) {
      CHECK(solution.status[i] == Status::crowded);
    } else if (has >= options.spacing) {
      CHECK(solution.status[i] == (stayed ? Status::kept : Status::moved));
    }
  }
}

}  // namespace

TEST_CASE("messy layers keep the promises, with and without a spacing") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const double spacing = GENERATE(0.0, 0.3, 1.5, 50.0);
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(metric, spacing, seed);
    Problem problem = messy(seed);
    if (seed % 4 == 3) {
      Dice dice(seed);
      for (std::size_t i = 0; i < problem.home.size(); ++i)
        problem.size.push_back(std::exp(0.6 * dice.normal()));
    }
    const Options options{metric, Method::refined, spacing};
    const Solution solution = solve(problem, options);
    check_promises(problem, options, solution);
    CHECK(solution.guarantee.has_value() == problem.size.empty());
    if (!solution.guarantee) continue;
    // The lattice's closest pair is a placement, so the optimum is no less.
    const double possible = solve(problem, {metric, Method::lattice}).closest;
    CHECK(solution.upper_bound >= possible * (1 - 1e-9));
    CHECK(solution.closest >= std::min(spacing > 0 ? spacing : infinity, 0.85 * possible));
  }
}

TEST_CASE("planted instances come near their optimum, under a true bound") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const double most_radius = GENERATE(0.3, 1.0, 3.0);
  for (unsigned seed = 0; seed < 4; ++seed) {
    CAPTURE(metric, most_radius, seed);
    const Problem problem = planted(metric, {6, 0, most_radius, 0.1 * seed}, seed);
    const Solution solution = solve(problem, {metric});
    check_promises(problem, {metric}, solution);
    CHECK(solution.upper_bound >= 1 - 1e-9);
    CHECK(solution.closest >= 0.9);
  }
}

TEST_CASE("translation, scaling and reordering change no promise") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const double scale = GENERATE(1e-3, 1.0, 1e5);
  const Vec shift = GENERATE(Vec{0, 0}, Vec{1e7, -9e6});
  const Problem original = planted(metric, {6, 0, 2, 0.1}, 5);
  const double travel =
      mean_travel(metric, original, solve(original, {metric, Method::refined, 0.7}).position);

  Problem problem;
  const std::size_t count = original.home.size();
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t i = (k * 7 + 3) % count;
    add(problem, shift + scale * original.home[i], scale * original.radius[i]);
  }
  CAPTURE(metric, scale, shift.x);
  const Options options{metric, Method::refined, 0.7 * scale};
  const Solution spaced = solve(problem, options);
  check_promises(problem, options, spaced);
  CHECK(closest(metric, problem, spaced.position) >= options.spacing);
  CHECK(mean_travel(metric, problem, spaced.position) == Approx(scale * travel).epsilon(0.1));

  const Solution widest = solve(problem, {metric});
  check_promises(problem, {metric}, widest);
  CHECK(widest.closest >= 0.9 * scale);
  CHECK(widest.upper_bound >= scale * (1 - 1e-5));
}

TEST_CASE("points that need no move keep their coordinates bit for bit") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const double spacing = GENERATE(0.0, 0.1);
  Problem problem;
  for (int k = 0; k < 100; ++k)
    add(problem, {0.1 * (k % 10), 0.1 * (k / 10 + 7)}, 50);  // NOLINT(bugprone-integer-division)
  add(problem, {40.1, 40.7}, 0.05, 2);
  const Solution solution = solve(problem, {metric, Method::refined, spacing});
  CHECK(std::equal(problem.home.begin(), problem.home.end() - 2, solution.position.begin()));
  CHECK(count(solution, Status::moved) == 2);
}

TEST_CASE("a clash at the edge of an exact grid leaves the grid where it is") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  Problem problem;
  for (int row = 0; row < 10; ++row) {
    for (int column = 0; column < 10; ++column) add(problem, {1.0 * column, 1.0 * row}, 5);
  }
  add(problem, {10.1, 4}, 5);
  add(problem, {10.1, 4.5}, 5);
  const Solution solution = solve(problem, {metric, Method::refined, 1});
  CHECK(count(solution, Status::crowded) == 0);
  CHECK(count(solution, Status::moved) == 2);
}

TEST_CASE("the result is the same on any number of threads", "[threads]") {
  const Method method = GENERATE(Method::refined, Method::lattice);
  Problem problem = messy(1, 400);
  // One group large enough to be relaxed in parallel, with room to move.
  Dice dice(2);
  for (int k = 0; k < 4500; ++k) add(problem, {300 + dice.between(0, 22), dice.between(0, 22)}, 30);
  std::vector<Solution> solutions;
  for (const int threads : {1, 2, 0}) {
    run_controlled(threads, {}, [&](Control control) {
      solutions.push_back(solve(problem, {Metric::l2, method, 0.3}, control));
    });
    CHECK(solutions.back().position == solutions[0].position);
    CHECK(solutions.back().upper_bound == solutions[0].upper_bound);
    CHECK(solutions.back().bottleneck == solutions[0].bottleneck);
  }
}
