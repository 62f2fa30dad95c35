// What must not change a result: the order of the rows, asking for more, and trouble far away.
#include <tuple>

#include "catch.hpp"
#include "instances.hpp"

using namespace instances;

namespace {

Problem dense_crowd(int count, double least_radius, double most_radius) {
  Dice dice(8);
  Problem problem;
  const double scatter = 0.2 * std::sqrt(count);
  for (int k = 0; k < count; ++k)
    add(problem, {scatter * dice.normal(), scatter * dice.normal()}, dice.between(least_radius, most_radius));
  return problem;
}

// Sorted, since which of several identical points takes which place is free.
auto moves_of(const Problem& problem, const Options& options) {
  const Solution solution = solve(problem, options);
  std::vector<std::tuple<double, double, double, double, double, double, double, Status>> moves;
  for (std::size_t i = 0; i < problem.home.size(); ++i) {
    moves.emplace_back(problem.home[i].x, problem.home[i].y, problem.radius[i], size_of(problem, i),
                       solution.position[i].x, solution.position[i].y, solution.gap[i], solution.status[i]);
  }
  std::sort(moves.begin(), moves.end());
  return moves;
}

}  // namespace

TEST_CASE("the order of the points changes nothing") {
  const auto [metric, method, spacing, sized] = GENERATE(std::tuple{Metric::l2, Method::refined, 0.0, false},
                                                         std::tuple{Metric::l2, Method::refined, 1.5, false},
                                                         std::tuple{Metric::linf, Method::refined, 1.0, true},
                                                         std::tuple{Metric::l2, Method::lattice, 0.0, false});
  Problem problem = messy(3, 60);
  Dice dice(1);
  for (std::size_t i = 0; sized && i < problem.home.size(); ++i) problem.size.push_back(0.5 * dice.below(4));
  Problem shuffled = problem;
  for (int i = static_cast<int>(problem.home.size()) - 1; i > 0; --i) {
    const int j = dice.below(i + 1);
    std::swap(shuffled.home[i], shuffled.home[j]);
    std::swap(shuffled.radius[i], shuffled.radius[j]);
    if (sized) std::swap(shuffled.size[i], shuffled.size[j]);
  }
  CHECK(moves_of(problem, {metric, method, spacing}) == moves_of(shuffled, {metric, method, spacing}));
}

TEST_CASE("asking for too much reaches what a run with no spacing does, and asking for that succeeds") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const Problem problem = dense_crowd(150, 0.5, 2);
  const double widest = solve(problem, {metric}).closest;
  const Solution crowded = solve(problem, {metric, Method::refined, 2 * widest});
  CHECK(closest(metric, problem, crowded.position) >= widest * (1 - 1e-6));
  CHECK(count(solve(problem, {metric, Method::refined, 0.9999 * widest}), Status::crowded) == 0);
}

TEST_CASE("a large crowd beside the bottleneck is spread too") {
  Problem problem = dense_crowd(1500, 100, 100);
  add(problem, {20, 0}, 2.9, 30);
  const Solution solution = solve(problem, {});
  CHECK(closest(Metric::l2, problem, solution.position) >= 0.98 * solve(stack(30, 2.9), {}).closest);
}

TEST_CASE("a planted lattice of squares is found, even around an impossible stack") {
  Problem problem = planted(Metric::linf, {50, 0, 1}, 2);
  const Options options{Metric::linf, Method::refined, 0.9};
  CHECK(closest(Metric::linf, problem, solve(problem, options).position) >= 0.9 * (1 - tolerance));

  const Vec middle = problem.home[25 * 50 + 25];
  add(problem, middle, 0.1, 12);
  const Solution solution = solve(problem, options);
  for (std::size_t i = 0; i < problem.home.size(); ++i) {
    if (distance(Metric::linf, problem.home[i], middle) > 8)
      REQUIRE(room(Metric::linf, problem, solution.position, i, solution.position[i]) >=
              0.9 * (1 - tolerance));
  }
}

TEST_CASE("an impossible stack, inside a tight crowd or far from it, leaves no distant point crowded") {
  const Vec place = GENERATE(Vec{-4, 6}, Vec{9, 1}, Vec{500, 0});
  Problem problem = dense_crowd(1500, 2, 14);
  const double spacing = (place.x < 100 ? 0.93 : 0.99) * solve(problem, {}).closest;
  add(problem, place, 0.1 * spacing, 12);
  const Solution solution = solve(problem, {Metric::l2, Method::refined, spacing});
  for (std::size_t i = 0; i < problem.home.size(); ++i) {
    if (distance(Metric::l2, solution.position[i], place) > 8 * spacing)
      REQUIRE(room(Metric::l2, problem, solution.position, i, solution.position[i]) >= 0.999 * spacing);
  }
}

TEST_CASE("three points in a line end as a triangle") {
  Problem problem = stack(2, 100);
  add(problem, {GENERATE(1.0, 5.0, 10.65, 20.0), 0}, 100);
  const std::vector<Vec> placed = solve(problem, {Metric::l2, Method::refined, 50}).position;
  for (int i = 0; i < 3; ++i) CHECK(distance(Metric::l2, placed[i], placed[(i + 1) % 3]) < 51);
}
