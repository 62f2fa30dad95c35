// Hiding, checked by brute force.
#include "solver/hide/hide.hpp"

#include <numeric>
#include <tuple>

#include "catch.hpp"
#include "instances.hpp"

using namespace instances;

namespace {

// Points stay on their own side of x = 5, and symbols keep off a road along y = 6.
class BorderAndRoad : public Terrain {
 public:
  explicit BorderAndRoad(const Problem& problem) : problem_(problem) {}
  Clearance boundary(Index point, Vec at) const override {
    const double side = problem_.home[point].x < 5 ? -1 : 1;
    return {side * (at.x - 5), {side, 0}};
  }
  Clearance obstacle(Vec at, double /*reach*/) const override {
    return {std::abs(at.y - 6), {0, at.y < 6 ? -1.0 : 1.0}};
  }
  bool has_obstacles() const override { return true; }

 private:
  const Problem& problem_;
};

struct Audit {
  const Problem& problem;
  Options options;
  Hiding wishes;
  Solution solution = solve_hiding(problem, options, wishes);

  bool shown(std::size_t i) const { return solution.status[i] != Status::hidden; }
  double priority(std::size_t i) const {
    if (!wishes.required.empty() && wishes.required[i]) return infinity;
    return wishes.priority.empty() || std::isnan(wishes.priority[i]) ? -infinity : wishes.priority[i];
  }

  // Whether the point would have that share of its room there, among the shown points from a priority up.
  bool fits(Index i, Vec at, double share, double least_priority = -infinity) const {
    const double half = share * options.spacing / 2;
    if (problem.terrain != nullptr &&
        (problem.terrain->boundary(i, at).distance < 0 ||
         problem.terrain->obstacle(at, infinity).distance < half * size_of(problem, i)))
      return false;
    for (std::size_t j = 0; j < problem.home.size(); ++j) {
      if (j != i && shown(j) && priority(j) >= least_priority &&
          distance(options.metric, at, solution.position[j]) <
              half * (size_of(problem, i) + size_of(problem, j)))
        return false;
    }
    return true;
  }

  bool could_be_put_back(Index i) const {
    constexpr int steps = 14;
    for (int row = -steps; row <= steps; ++row) {
      for (int column = -steps; column <= steps; ++column) {
        const Vec way{1.0 * column / steps, 1.0 * row / steps};
        const double radius = problem.radius[i] / std::max(1.0, distance(options.metric, way, {}));
        if (fits(i, problem.home[i] + radius * way, problem.terrain ? 1.03 : 1.0001, priority(i)))
          return true;
      }
    }
    return false;
  }

  void check_promises() const {
    int faults = 0;
    for (Index i = 0; i < problem.home.size(); ++i) {
      const Vec at = solution.position[i];
      const bool is_home = at == problem.home[i];
      const bool is_sound = shown(i)
                                ? fits(i, at, 1 - 1e-8) && (is_home || !fits(i, problem.home[i], 1.0002)) &&
                                      solution.status[i] == (is_home ? Status::kept : Status::moved)
                                : is_home && !could_be_put_back(i);
      if (!is_sound) UNSCOPED_INFO("point " << i << (shown(i) ? ", shown" : ", hidden"));
      faults += is_sound ? 0 : 1;
    }
    CHECK(faults == 0);
    CHECK(outside(options.metric, problem, solution.position) == 0);
    CHECK(solution.closest <= solution.upper_bound);
  }
};

// Crowds that cannot fit a spacing of 2, with few radii large enough to get away.
Problem overfull(unsigned seed, int places = 14) {
  Problem problem = messy(seed, places);
  for (double& radius : problem.radius) radius = std::min(radius, 1 + std::fmod(radius, 3));
  return problem;
}

std::vector<std::tuple<double, double, double, double, bool>> as_set(const Problem& problem,
                                                                     const Solution& solution) {
  std::vector<std::tuple<double, double, double, double, bool>> rows;
  for (std::size_t i = 0; i < problem.home.size(); ++i) {
    rows.emplace_back(problem.home[i].x, problem.radius[i], solution.position[i].x, solution.position[i].y,
                      solution.status[i] == Status::hidden);
  }
  std::sort(rows.begin(), rows.end());
  return rows;
}

}  // namespace

TEST_CASE("shown points have their room, and no hidden point has any, even at the cost of lesser ones") {
  const unsigned seed = GENERATE(range(0U, 32U));
  CAPTURE(seed);
  Dice dice(seed);
  Problem problem = overfull(seed);
  Hiding wishes;
  for (std::size_t i = 0; i < problem.home.size(); ++i) {
    if ((seed & 2) != 0) problem.size.push_back(dice.below(12) == 0 ? 0 : std::exp(dice.between(-1, 0.8)));
    if ((seed & 4) != 0)
      wishes.priority.push_back(dice.below(5) == 0 ? NAN : dice.below(seed < 16 ? 3 : 99) - 1);
  }
  const BorderAndRoad terrain(problem);
  if ((seed & 8) != 0) problem.terrain = &terrain;
  const Audit audit{problem, {seed % 2 == 0 ? Metric::l2 : Metric::linf, Method::refined, 2}, wishes};
  CHECK(count(audit.solution, Status::hidden) > 0);
  audit.check_promises();
}

TEST_CASE("a stack shows as many as its disk is known to hold") {
  using Row = std::tuple<Metric, double, int>;
  const auto [metric, radius, most] =
      GENERATE(Row{Metric::l2, 0.4, 1}, Row{Metric::l2, 0.51, 2}, Row{Metric::l2, 0.72, 4},
               Row{Metric::l2, 1, 7}, Row{Metric::l2, 1.42, 10}, Row{Metric::l2, 1.95, 19},
               Row{Metric::linf, 1, 9}, Row{Metric::linf, 2.6, 36});
  CAPTURE(metric, radius);
  CHECK(count(solve_hiding(stack(60, radius), {metric, Method::refined, 1}), Status::hidden) == 60 - most);
}

TEST_CASE("a layer that fits is placed as it is without hiding") {
  const Options options{GENERATE(Metric::l2, Metric::linf), Method::refined, 0.9};
  Problem problem =
      GENERATE_COPY(planted(options.metric, {7, 0, 1, 0.1}, 3), stack(300, 1e12), stack(16, 1.65));
  const Solution plain = solve(problem, options);
  REQUIRE(count(plain, Status::crowded) == 0);
  CHECK(solve_hiding(problem, options).position == plain.position);
}

TEST_CASE("one overfull stack costs the rest of the layer no travel") {
  const Options options{Metric::l2, Method::refined, 1};
  Problem problem = messy(5, 60);
  std::fill(problem.radius.begin(), problem.radius.end(), 20);
  const double travel = mean_travel(options.metric, problem, solve(problem, options).position);
  Problem both = problem;
  add(both, {500, 0}, 1, 30);
  const Solution solution = solve_hiding(both, options);
  CHECK(count(solution, Status::hidden) == 23);
  const std::vector<Vec> rest(solution.position.begin(), solution.position.end() - 30);
  CHECK(mean_travel(options.metric, problem, rest) < 1.02 * travel);
}

TEST_CASE("lesser points take no room from those that would all fit without them") {
  Problem problem = stack(16, 1.85);
  Hiding wishes{std::vector<double>(16, -5), {}};
  Dice dice(1);
  for (int k = 0; k < 200; ++k) {
    add(problem, {3 + dice.normal(), 4 + dice.normal()}, 2);
    wishes.priority.push_back(NAN);
  }
  const Audit audit{problem, {Metric::l2, Method::refined, 1}, wishes};
  for (int i = 0; i < 16; ++i) CHECK(audit.shown(i));
  audit.check_promises();
}

TEST_CASE("required points stay shown, however tightly they stood") {
  const unsigned seed = GENERATE(range(0U, 6U));
  CAPTURE(seed);
  Problem problem = overfull(seed, 30);
  Options options{seed % 2 == 0 ? Metric::l2 : Metric::linf, Method::refined, 2};
  const Solution before = solve_hiding(problem, options);
  Hiding wishes;
  for (const Status status : before.status) {
    wishes.required.push_back(status != Status::hidden);
    wishes.priority.push_back(status == Status::hidden ? 1 : 0);
  }
  problem.start = before.position;
  options.spacing = seed < 4 ? 1.999 : 1;
  const Audit audit{problem, options, wishes};
  for (std::size_t i = 0; i < problem.home.size(); ++i) CHECK((audit.shown(i) || !wishes.required[i]));
  audit.check_promises();
}

TEST_CASE("hiding depends neither on the order of the rows nor on the threads", "[threads]") {
  const Problem problem = overfull(7, 80);
  Problem reversed = problem;
  std::reverse(reversed.home.begin(), reversed.home.end());
  std::reverse(reversed.radius.begin(), reversed.radius.end());
  const Options options{Metric::l2, Method::refined, 1.5};
  Solution one;
  Solution other;
  run_controlled(1, {}, [&](Control control) { one = solve_hiding(problem, options, {}, control); });
  run_controlled(3, {}, [&](Control control) { other = solve_hiding(reversed, options, {}, control); });
  CHECK(as_set(problem, one) == as_set(reversed, other));
}

TEST_CASE("hiding keeps its promises far from the origin") {
  Problem problem = overfull(2);
  for (Vec& home : problem.home) home = Vec{1e7, -1e7} + 0.01 * home;
  for (double& radius : problem.radius) radius *= 0.01;
  Audit{problem, {Metric::l2, Method::refined, 0.02}, {}}.check_promises();
}

TEST_CASE("hiding refuses what it cannot do, and can be cancelled") {
  CHECK_THROWS_AS(solve_hiding(stack(3, 1), {}), InvalidInput);
  CHECK_THROWS_AS(solve_hiding(stack(3, 1), {.spacing = 1}, {{1, 2}, {}}), InvalidInput);
  CHECK(solve_hiding({}, {.spacing = 1}).position.empty());
  Control::State state;
  state.cancelled = true;
  CHECK_THROWS_AS(solve_hiding(stack(30, 1), {.spacing = 1}, {}, Control(state)), Cancelled);
}
