// Points that have to find their room between pinned ones.
#include "catch.hpp"
#include "instances.hpp"

using namespace instances;

namespace {

// The widest hole that a fine grid over the last point's disk finds: at most one step short of the truth.
double widest_hole(Metric metric, const Problem& problem, int steps) {
  const std::size_t last = problem.home.size() - 1;
  double widest = 0;
  for (int row = -steps; row <= steps; ++row) {
    for (int column = -steps; column <= steps; ++column) {
      const Vec way = (1.0 / steps) * Vec{1.0 * column, 1.0 * row};
      const Vec at =
          problem.home[last] + problem.radius[last] / std::max(1.0, distance(metric, way, {})) * way;
      widest = std::max(widest, room(metric, problem, problem.home, last, at));
    }
  }
  return widest;
}

}  // namespace

TEST_CASE("a caged point finds the widest hole, and the bound proves it") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const Vec shift = GENERATE(Vec{0, 0}, Vec{1e7, -9e6});
  for (unsigned seed = 0; seed < 4; ++seed) {
    CAPTURE(metric, shift.x, seed);
    Dice dice(seed);
    Problem problem;
    for (int k = 0; k < 150; ++k) add(problem, shift + Vec{dice.between(-6, 6), dice.between(-6, 6)}, 0);
    add(problem, shift, 4);
    const double widest = widest_hole(metric, problem, 80);
    const Solution solution = solve(problem, {metric});
    CHECK(outside(metric, problem, solution.position) == 0);
    CHECK(closest(metric, problem, solution.position) >= 0.99 * widest);
    CHECK(solution.upper_bound >= std::max(widest, solution.closest) * (1 - 1e-9));
    CHECK(solution.upper_bound <= widest + 4.0 / 80);
  }
}

TEST_CASE("the bound from a cage holds for symbols of mixed sizes") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  for (unsigned seed = 0; seed < 4; ++seed) {
    CAPTURE(metric, seed);
    Dice dice(seed);
    Problem problem;
    for (int k = 0; k < 60; ++k) add(problem, {dice.between(-4, 4), dice.between(-4, 4)}, 0);
    add(problem, {}, 2);
    for (std::size_t i = 0; i < problem.home.size(); ++i) problem.size.push_back(dice.between(0.2, 2));
    CHECK(solve(problem, {metric}).spacing_bound >= widest_hole(metric, problem, 40));
  }
}

TEST_CASE("planted holes between pinned points are found") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const double pinned_share = GENERATE(0.5, 0.9);
  for (unsigned seed = 0; seed < 2; ++seed) {
    CAPTURE(metric, pinned_share, seed);
    const Problem problem = planted(metric, {16, 1, 4, pinned_share}, seed);
    const Solution solution = solve(problem, {metric, Method::refined, 0.9});
    CHECK(closest(metric, problem, solution.position) >= 0.9 * (1 - 1e-9));
    CHECK(solution.upper_bound >= 1 - 1e-9);
  }
}
