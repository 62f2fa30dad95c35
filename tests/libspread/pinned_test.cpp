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

TEST_CASE("a point with no room on a pinned grid takes the hole next to its home") {
  Problem problem;
  for (int row = -25; row <= 25; ++row) {
    for (int column = -25; column <= 25; ++column) add(problem, {10.0 * column, 10.0 * row}, 0);
  }
  add(problem, {}, 200);
  const Solution solution = solve(problem, {Metric::l2, Method::refined, 9.5});
  const double half_diagonal = std::hypot(5, 5);
  CHECK(closest(Metric::l2, problem, solution.position) == Approx(half_diagonal).epsilon(0.003));
  CHECK(distance(Metric::l2, solution.position.back(), {}) == Approx(half_diagonal).epsilon(0.01));
}

TEST_CASE("among pinned points, no crowded point leaves a clear spot unused") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  Dice dice(3);
  Problem problem;
  for (int k = 0; k < 300; ++k)
    add(problem, {4 * dice.normal(), 4 * dice.normal()}, k % 2 == 0 ? 0 : dice.between(0.5, 4));
  const Solution solution = solve(problem, {metric, Method::refined, 1});
  int crowded = 0;
  for (std::size_t i = 1; i < problem.home.size(); i += 2) {
    if (room(metric, problem, solution.position, i, solution.position[i]) > 0.98) continue;
    ++crowded;
    double widest = 0;
    for (int probe = 0; probe < 300; ++probe) {
      const Vec at = problem.home[i] + problem.radius[i] * Vec{dice.between(-1, 1), dice.between(-1, 1)};
      if (distance(metric, at, problem.home[i]) <= problem.radius[i])
        widest = std::max(widest, room(metric, problem, solution.position, i, at));
    }
    CHECK(widest < 1.2);
  }
  CHECK(crowded > 5);
}
