// Degenerate, extreme and bad input.
#include "catch.hpp"
#include "instances.hpp"

using namespace instances;

TEST_CASE("layers with nothing to move are returned as they are") {
  const Options options{GENERATE(Metric::l2, Metric::linf), GENERATE(Method::refined, Method::lattice),
                        GENERATE(0.0, 2.0)};
  for (const Problem& problem : {Problem{}, stack(1, 5), stack(4, 0)}) {
    const Solution solution = solve(problem, options);
    CHECK(solution.position == problem.home);
    CHECK(solution.closest == infinity);
    CHECK(solution.upper_bound == infinity);
  }
}

TEST_CASE("awkward layers keep the ratio") {
  const Options options{GENERATE(Metric::l2, Metric::linf), GENERATE(Method::refined, Method::lattice)};
  Problem problem;
  double possible = 0;  // a closest pair that some placement has
  SECTION("collinear") {
    for (int k = 0; k < 40; ++k) add(problem, {0.01 * k, 0.01 * k}, 4);
    possible = 1;
  }
  SECTION("pinned points under ones that can move") {
    add(problem, {1, 1}, 0, 3000);
    add(problem, {1, 1}, 2, 4);
    possible = 2;
  }
  SECTION("radii from 1e-3 to 1e7, at coordinates near 1e7") {
    for (int power = -3; power <= 7; ++power) add(problem, {1e7, 9e6}, std::pow(10, power), 4);
    add(problem, {-1e7, 0}, 1e7, 20);
    possible = 1.4e-3;
  }
  SECTION("a small stack far from a large one") {
    add(problem, {0, 0}, 1e-9, 4);
    add(problem, {1e12, 1e12}, 1e9, 4);
    possible = 1.4e-9;
  }
  CAPTURE(options.metric, options.method);
  const Solution solution = solve(problem, options);
  CHECK(outside(options.metric, problem, solution.position) == 0);
  CHECK(solution.upper_bound >= possible);
  CHECK(closest(options.metric, problem, solution.position) >=
        possible / (options.method == Method::refined ? 1.02 : solution.guarantee.value_or(0)));
}

TEST_CASE("centers measures a layer and moves nothing") {
  Problem problem = stack(1, 1, {0, 0});
  add(problem, {3, 4}, 2);
  add(problem, {100, 0}, 0, 2);
  const Solution solution = solve(problem, {Metric::l2, Method::centers, 6});
  CHECK(solution.position == problem.home);
  CHECK(solution.closest == 5);
  CHECK(solution.upper_bound == Approx(8));
  CHECK(solution.gap == std::vector<double>{5, 5, 0, 0});
  CHECK(count(solution, Status::crowded) == 4);
  CHECK(!solution.guarantee);
}

TEST_CASE("bad values are refused with their index") {
  const auto refusal = [](const Problem& problem, const Options& options = {}) {
    try {
      solve(problem, options);
    } catch (const InvalidInput& error) {
      return std::pair<std::string, Index>(error.what(), error.point);
    }
    return std::pair<std::string, Index>("accepted", 0);
  };
  using Refusal = std::pair<std::string, Index>;
  Problem problem = stack(4, 1);
  CHECK(refusal(problem, {.spacing = -1}) == Refusal("the spacing is negative: -1", no_index));
  problem.radius[3] = -2;
  CHECK(refusal(problem) == Refusal("the radius of point 3 is negative: -2", 3));
  problem.radius[2] = infinity;
  CHECK(refusal(problem) == Refusal("the radius of point 2 is infinite", 2));
  problem.home[1].y = std::nan("");
  CHECK(refusal(problem) == Refusal("the y coordinate of point 1 is not a number (NaN)", 1));
  problem.home[0].x = -1e16;
  CHECK(refusal(problem) == Refusal("the x coordinate of point 0 is -1e+16, beyond the limit of 1e+15", 0));
}
