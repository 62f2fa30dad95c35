// The paper's lemmas and theorems, on instances whose optimum is known to be at least 1.
#include "catch.hpp"
#include "instances.hpp"
#include "solver/lattice/placement.hpp"
#include "solver/lattice/search.hpp"

using namespace instances;

namespace {

template <class M>
Patch patch_of(const Problem& problem) {
  Patch patch{{M::round}};
  for (Index i = 0; i < problem.home.size(); ++i) {
    const Vec home = problem.home[i];
    patch.points.push_back({home, home, home, problem.radius[i], 1, -1, i});
  }
  return patch;
}

// The closest pair of PLACEMENT on a lattice at a random offset.
template <class M>
double placement(Metric metric, const Problem& problem, double pitch, Dice& dice) {
  Patch patch = patch_of<M>(problem);
  const Placed placed =
      place_on_lattice(patch, patch.stacks(), {pitch, {dice.between(0, 1), dice.between(0, 1)}});
  REQUIRE(placed.unmatched == 0);
  for (const Point& point : patch.points)
    REQUIRE(distance(metric, point.at, point.home) <= point.radius + 1e-12);
  return closest(metric, problem, patch.layout());
}

double lemma_16_pitch(double optimum) {
  return (std::sqrt(3.0) * (optimum - 1) + std::sqrt(3 + 2 * optimum - optimum * optimum)) / 4;
}

}  // namespace

TEST_CASE("Lemmas 2 and 11: PLACEMENT succeeds well below the optimum") {
  const double most_radius = GENERATE(0.1, 0.3, 1.0, 3.0);
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(most_radius, seed);
    Dice dice(seed);
    const Planting planting{6, 0, most_radius, 0.1};
    const double share = seed % 2 == 0 ? 1 - 1e-9 : dice.between(0.2, 1);
    const double square = 0.5 * share;
    CHECK(placement<Linf>(Metric::linf, planted(Metric::linf, planting, seed), square, dice) >=
          square - 1e-9);
    const double hexagon = std::sqrt(3.0) / 4 * share;
    CHECK(placement<L2>(Metric::l2, planted(Metric::l2, planting, seed), hexagon, dice) >=
          hexagon * std::sqrt(0.75) - 1e-9);
  }
}

TEST_CASE("Lemma 16: equal disks take a coarser lattice") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    const double diameter = dice.between(0.5, 2);
    const double pitch = (diameter >= 1 ? 0.5 : diameter * lemma_16_pitch(1 / diameter)) * (1 - 1e-9);
    CAPTURE(seed, diameter);
    const Problem problem = planted(Metric::l2, {6, diameter / 2, diameter / 2}, seed);
    CHECK(placement<L2>(Metric::l2, problem, pitch, dice) >= pitch - 1e-9);
    CHECK(equal_radii_bound(pitch, diameter / 2) == Approx(1));
  }
}

TEST_CASE("a disk with no site goes to an edge or stays in its cell, and blocks the sites beside it") {
  Problem problem;
  add(problem, {0.5, 0.1}, 0.2);  // meets the edge from (0, 0) to (1, 0)
  add(problem, {5.5, 5.5}, 0.2);  // inside a cell
  add(problem, {0, 0.2}, 0.9);    // its nearest site is blocked
  add(problem, {5.5, 5.5}, 0.6);  // all its sites are blocked
  Patch patch = patch_of<Linf>(problem);
  const Placed placed = place_on_lattice(patch, patch.stacks(), {1, {}});
  CHECK(patch.points[0].at == Vec{0.5, 0});
  CHECK(patch.points[1].at == Vec{5.5, 5.5});
  CHECK(patch.points[2].at == Vec{0, 1});
  CHECK(placed.off_lattice == 2);
  CHECK(placed.hall_set == std::vector<Index>{3});
}

TEST_CASE("the search keeps the ratios 2, 8/3 and 2.2393, and proves them") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const bool equal = GENERATE(false, true);
  const double ratio = metric == Metric::linf ? 2 : equal ? 2.2393 : 8.0 / 3;
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(metric, equal, seed);
    const double radius = std::exp(Dice(seed).between(-2.5, 1.2));
    const Problem problem =
        planted(metric, equal ? Planting{5, radius, radius} : Planting{5, 0, radius, 0.15}, seed);
    const Solution solution = solve(problem, {metric, Method::lattice});
    CHECK(outside(metric, problem, solution.position) == 0);
    CHECK(solution.guarantee == ratio);
    CHECK(solution.upper_bound >= 1 - 1e-9);
    CHECK(closest(metric, problem, solution.position) * ratio * (1 + 1e-5) >= solution.upper_bound);
  }
}

TEST_CASE("stacks reach their known optima") {
  const Method method = GENERATE(Method::lattice, Method::refined);
  CHECK(solve(stack(2, 7), {Metric::l2, method}).closest == Approx(14).epsilon(1e-9));
  for (const int count : {2, 3, 4, 5, 9, 10, 16, 17, 50, 101, 400}) {
    CAPTURE(method, count);
    const Solution solution = solve(stack(count, 7), {Metric::linf, method});
    const double optimum = 14 / (std::ceil(std::sqrt(count)) - 1);
    CHECK(solution.closest == Approx(optimum).epsilon(1e-9));
    CHECK(solution.upper_bound == Approx(optimum).epsilon(1e-9));
  }
}

TEST_CASE("the lattice method meets a spacing that leaves room") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Problem problem = planted(metric, {6, 0, 2, 0.1}, seed);
    const Solution solution = solve(problem, {metric, Method::lattice, 0.37});
    CHECK(closest(metric, problem, solution.position) >= 0.37);
    CHECK(count(solution, Status::crowded) == 0);
  }
}
