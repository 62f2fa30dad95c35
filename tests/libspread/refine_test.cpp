// What the default method adds to the promises: near-optimal stacks, little travel, local crowding.
#include <cstdlib>
#include <fstream>
#include <numeric>

#include "catch.hpp"
#include "instances.hpp"

using namespace instances;

TEST_CASE("small stacks reach the optima that are proved") {
  const auto ring = [](int count) { return 2 * std::sin(M_PI / count); };
  // Rings, a ring about 1 to 4 points, and the two rings of twelve and six about one.
  for (const auto& [count, optimum] : {std::pair{3, ring(3)},
                                       {5, ring(5)},
                                       {7, 1.0},
                                       {8, ring(7)},
                                       {11, ring(9)},
                                       {13, ring(10)},
                                       {19, ring(12)}}) {
    CAPTURE(count);
    const Solution solution = solve(stack(count, 10), {});
    CHECK(solution.closest == Approx(10 * optimum).epsilon(1e-5));
    CHECK(solution.upper_bound >= 10 * optimum);
    CHECK(solution.bottleneck.size() == static_cast<std::size_t>(count));
  }
}

// Hidden here, and a test of its own in ctest, which shows it as skipped without the table.
TEST_CASE("stacks come near the published records", "[.records]") {
  const char* const data = std::getenv("SPREAD_TEST_DATA");
  if (data == nullptr) {
    WARN("skipped: SPREAD_TEST_DATA is not set");
    return;
  }
  std::ifstream records(std::string(data) + "/circle_records.csv");
  records.ignore(100, '\n');
  int count = 0;
  char comma = 0;
  double record = 0;
  while (records >> count >> comma >> record && count <= 50) {
    CAPTURE(count);
    const Solution solution = solve(stack(count, 1), {});
    CHECK(solution.closest >= record * (count <= 20 ? 0.9999 : 0.99));
    CHECK(solution.upper_bound >= record - 1e-11);
  }
  CHECK(count > 50);
}

TEST_CASE("a spacing that fits exactly is met") {
  CHECK(count(solve(stack(2, 5), {Metric::l2, Method::refined, 10}), Status::crowded) == 0);
  CHECK(count(solve(stack(7, 5, {4e5, 6e6}), {Metric::l2, Method::refined, 5}), Status::crowded) == 0);
  CHECK(count(solve(stack(9, 5), {Metric::linf, Method::refined, 5}), Status::crowded) == 0);
}

TEST_CASE("a pair parts evenly, along its own line, and no further than it must") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  Problem problem;
  add(problem, {0, 0}, 9);
  add(problem, {0.4, 0}, 9);
  const Solution solution = solve(problem, {metric, Method::refined, 1});
  CHECK(distance(metric, solution.position[0], {-0.3, 0}) < 0.003);
  CHECK(distance(metric, solution.position[1], {0.7, 0}) < 0.003);
  CHECK(solution.closest == Approx(1).epsilon(1e-6));
}

TEST_CASE("points with large radii make way for those with small ones") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  Dice dice(3);
  Problem problem;
  for (int k = 0; k < 300; ++k)
    add(problem, {0.3 * dice.normal(), 0.3 * dice.normal()}, 1.2 + 0.58 * std::sqrt(300 - k));
  const Solution solution = solve(problem, {metric, Method::refined, 1});
  CHECK(closest(metric, problem, solution.position) >= 1);
}

TEST_CASE("a crowd keeps its arrangement") {
  Dice dice(4);
  Problem problem;
  for (int k = 0; k < 500; ++k) add(problem, {2 * dice.normal(), 2 * dice.normal()}, 100);
  const Solution solution = solve(problem, {Metric::l2, Method::refined, 1});
  int reversed = 0;
  for (std::size_t i = 0; i < 500; ++i) {
    for (std::size_t j = 0; j < i; ++j)
      reversed += dot(problem.home[i] - problem.home[j], solution.position[i] - solution.position[j]) < 0;
  }
  CHECK(reversed < 10);
  // A perfect packing about the origin has a mean radius of 7.8, and the homes one of 2.5.
  CHECK(mean_travel(Metric::l2, problem, solution.position) < 5.5);
}

TEST_CASE("only the tight spot gets less, and evenly") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const int tight = metric == Metric::l2 ? 19 : 25;
  Problem problem = stack(tight, 1, {0, 0});
  const double best = solve(problem, {metric}).closest;
  Dice dice(5);
  for (int k = 0; k < 120; ++k) add(problem, {2 * dice.normal(), 2 * dice.normal()}, 30);

  const Solution solution = solve(problem, {metric, Method::refined, 1});
  CHECK(solution.upper_bound < 1);
  CHECK(solution.closest >= 0.99 * best);
  CHECK(count(solution, Status::crowded) == tight);
  for (int i = 0; i < tight; ++i) CHECK(solution.gap[i] < 1.1 * best);
  REQUIRE(!solution.bottleneck.empty());
  CHECK(solution.bottleneck.back() < static_cast<Index>(tight));
}

TEST_CASE("a point that is free to leave a tight spot is not crowded") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  for (unsigned seed = 0; seed < 10; ++seed) {
    const Problem problem = messy(seed, 5);
    const Solution solution = solve(problem, {metric, Method::refined, 1.5});
    for (std::size_t i = 0; i < problem.home.size(); ++i) {
      CAPTURE(metric, seed, i);
      if (problem.radius[i] > 15) CHECK(solution.status[i] != Status::crowded);
    }
  }
}

TEST_CASE("each tight spot gets what it can bear, whatever the others get") {
  const double apart = GENERATE(12.0, 1000.0);
  Problem problem = stack(30, 1, {0, 0});
  add(problem, {apart, 0}, 3, 12);
  const Solution solution = solve(problem, {Metric::l2, Method::refined, 20});
  CHECK(*std::min_element(solution.gap.begin(), solution.gap.begin() + 30) >=
        0.99 * solve(stack(30, 1), {}).closest);
  CHECK(*std::min_element(solution.gap.begin() + 30, solution.gap.end()) >=
        0.9 * solve(stack(12, 3), {}).closest);
}

TEST_CASE("a very tight stack does not hold back the crowds around it") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  Problem problem = stack(200, 0.05, {0, 0});
  add(problem, {0, 0}, 5, 300);
  add(problem, {0, 0}, 1000, 1000);
  const Solution solution = solve(problem, {metric, Method::refined, 5});
  // Alone, the middle stack would have 0.56 in L2 and 0.59 in L∞.
  CHECK(*std::min_element(solution.gap.begin() + 200, solution.gap.begin() + 500) >= 0.4);
  CHECK(count(solution, Status::crowded) == 500);
}

TEST_CASE("symbols of many sizes end with no overlap") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const double scatter = GENERATE(0.0, 3.0);
  Dice dice(6);
  Problem problem;
  for (int k = 0; k < 800; ++k) {
    add(problem, {scatter * dice.normal(), scatter * dice.normal()}, 100);
    problem.size.push_back(std::exp(0.9 * dice.normal()));
  }
  const Solution solution = solve(problem, {metric, Method::refined, 1});
  CHECK(closest(metric, problem, solution.position) >= 1);
  CHECK(!solution.guarantee);
}

TEST_CASE("a ceiling limits how far points are spread, and a start is never made worse") {
  Problem problem = planted(Metric::l2, {6, 0, 2}, 7);
  CHECK(solve(problem, {.ceiling = 0.5}).closest == Approx(0.5).epsilon(0.003));
  const Solution first = solve(problem, {});
  problem.start = first.position;
  CHECK(solve(problem, {}).closest >= first.closest * (1 - 1e-8));
  CHECK(count(solve(problem, {.spacing = first.closest}), Status::crowded) == 0);
}

TEST_CASE("a tight spot in a dense layer crowds only itself") {
  const int tight = GENERATE(2, 12);
  Dice dice(1);
  Problem problem;
  for (int k = 0; k < 2500; ++k) add(problem, {dice.between(0, 70), dice.between(0, 70)}, 1 + 2.5 * (k % 3));
  const double spacing = 0.97 * solve(problem, {}).closest;
  add(problem, {25, 25}, 0.1, tight);
  const Solution solution = solve(problem, {Metric::l2, Method::refined, spacing});
  for (std::size_t i = 0; i < problem.home.size(); ++i) {
    if (distance(Metric::l2, problem.home[i], {25, 25}) > 10)
      REQUIRE(room(Metric::l2, problem, solution.position, i, solution.position[i]) >= 0.999 * spacing);
  }
}
