// Groups within stacks.
#include "catch.hpp"
#include "instances.hpp"
#include "solver/grouping/group.hpp"
#include "solver/hide/hide.hpp"

using namespace instances;

namespace {

double share_of_touching_pairs_alike(Metric metric, const Problem& problem, const std::vector<Vec>& layout,
                                     const std::vector<std::int32_t>& group) {
  double pairs = 0;
  double alike = 0;
  for (std::size_t i = 0; i < layout.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (distance(metric, layout[i], layout[j]) > 0.55 * (size_of(problem, i) + size_of(problem, j)))
        continue;
      ++pairs;
      alike += group[i] == group[j] ? 1 : 0;
    }
  }
  return alike / pairs;
}

}  // namespace

TEST_CASE("each group lies together in its stack, at no cost in spacing and little in travel") {
  const Options options{GENERATE(Metric::l2, Metric::linf), Method::refined, 1};
  const std::string kind = GENERATE("plain", "scattered homes", "mixed radii", "two sizes", "all sizes");
  CAPTURE(options.metric, kind);
  Dice dice(3);
  Problem problem;
  std::vector<std::int32_t> group;
  for (int k = 0; k < 120; ++k) {
    const double scatter = kind == "scattered homes" ? 0.3 : 0;
    add(problem, scatter * Vec{dice.normal(), dice.normal()},
        kind == "mixed radii" ? dice.between(3, 12) : 20);
    if (kind == "two sizes") problem.size.push_back(dice.below(2) == 0 ? 1 : 1.4);
    if (kind == "all sizes") problem.size.push_back(dice.between(0.7, 1.5));
    group.push_back(dice.below(4) - 1);
  }
  Solution solution = solve(problem, options);
  const double travel = mean_travel(options.metric, problem, solution.position);
  gather_groups(problem, options, {group, problem.size}, solution);
  CHECK(share_of_touching_pairs_alike(options.metric, problem, solution.position, group) > 0.75);
  CHECK(closest(options.metric, problem, solution.position) >= 1 - 1e-9);
  CHECK(outside(options.metric, problem, solution.position) == 0);
  CHECK(strays(options.metric, problem, solution.position, 1) == 0);
  CHECK(mean_travel(options.metric, problem, solution.position) <= 1.15 * travel);
}

TEST_CASE("grouping keeps the promises of any layout, and its figures stay true") {
  const unsigned seed = GENERATE(range(0U, 12U));
  CAPTURE(seed);
  const bool hides = seed % 3 == 0;
  const Options options{seed % 2 == 0 ? Metric::l2 : Metric::linf, Method::refined, seed % 3 == 1 ? 0 : 1.2};
  Problem problem = messy(seed);
  Dice dice(seed);
  std::vector<std::int32_t> group;
  for (std::size_t i = 0; i < problem.home.size(); ++i) {
    group.push_back(dice.below(3));
    if (seed >= 6) problem.size.push_back(dice.between(0.6, 1.4));
  }
  const Solution before = hides ? solve_hiding(problem, options) : solve(problem, options);
  Solution after = before;
  gather_groups(problem, options, {group, problem.size}, after);
  CHECK(outside(options.metric, problem, after.position) == 0);
  CHECK(count(after, Status::crowded) <= count(before, Status::crowded));
  CHECK(count(after, Status::hidden) == count(before, Status::hidden));
  if (hides) return;
  const double reached =
      options.spacing > 0 ? std::min(options.spacing, before.spacing_reached) : before.spacing_reached;
  CHECK(closest(options.metric, problem, after.position) >= reached * (1 - 1e-8));
  CHECK(closest(options.metric, problem, after.position) == Approx(after.spacing_reached));
}
