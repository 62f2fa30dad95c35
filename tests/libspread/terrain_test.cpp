// Boundaries and obstacles, with shapes simple enough to check in closed form.
#include "catch.hpp"
#include "instances.hpp"

using namespace instances;

namespace {

// The quarter plane where x and y are positive, if `fenced`, and a straight road along y = `road`.
class Corner : public Terrain {
 public:
  Corner(bool fenced, double road) : fenced_(fenced), road_(road) {}

  Clearance boundary(Index /*point*/, Vec at) const override {
    if (!fenced_) return {};
    return at.x < at.y ? Clearance{at.x, {1, 0}} : Clearance{at.y, {0, 1}};
  }
  Clearance obstacle(Vec at, double /*reach*/) const override {
    return {std::abs(at.y - road_), {0, at.y < road_ ? -1.0 : 1.0}};
  }
  bool has_obstacles() const override { return road_ < infinity; }

 private:
  bool fenced_;
  double road_;
};

}  // namespace

TEST_CASE("a stack in a corner fans out into the room that there is") {
  const Options options{GENERATE(Metric::l2, Metric::linf), GENERATE(Method::refined, Method::lattice),
                        GENERATE(1.0, 0.0)};
  const Vec home = GENERATE(Vec{0, 0}, Vec{0.1, 0.2});
  CAPTURE(options.metric, options.method, options.spacing, home.x);
  const Corner corner(true, infinity);
  Problem problem = stack(40, 8, home);
  problem.terrain = &corner;
  const Solution solution = solve(problem, options);
  for (const Vec at : solution.position) CHECK(std::min(at.x, at.y) >= 0);
  CHECK(outside(options.metric, problem, solution.position) == 0);
  CHECK(closest(options.metric, problem, solution.position) >= 1);
  CHECK(solution.upper_bound >= solve(stack(40, 8), {options.metric, Method::lattice}).closest);
  CHECK(!solution.guarantee);
}

TEST_CASE("symbols keep off an obstacle wherever their radius allows") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const Corner road(false, 0);
  Problem problem = stack(30, 9, {0, 0.3});
  add(problem, {50, 0.4}, 3);    // alone on the road
  add(problem, {60, 0.1}, 0.5);  // cannot get off it
  add(problem, {70, 1}, 3);      // just clear
  problem.terrain = &road;
  const Solution solution = solve(problem, {metric, Method::refined, 2});
  for (int i = 0; i <= 30; ++i) CHECK(std::abs(solution.position[i].y) >= 1);
  CHECK(closest(metric, problem, solution.position) >= 2);
  CHECK(distance(metric, solution.position[30], {50, 1}) < 0.02);
  CHECK(solution.status[31] == Status::crowded);
  CHECK(solution.status[32] == Status::kept);
  CHECK(solution.obstructed == 1);
  CHECK(count(solution, Status::crowded) == 1);
}

TEST_CASE("with no spacing, symbols keep half their closest pair from an obstacle") {
  const Corner road(false, 0);
  Problem problem = stack(6, 4, {0, 0});
  problem.terrain = &road;
  const Solution solution = solve(problem, {});
  CHECK(solution.closest > 2);
  for (const Vec at : solution.position) CHECK(std::abs(at.y) >= solution.closest / 2 - 1e-9);
  CHECK(solution.obstructed == 0);
}

TEST_CASE("a symbol that cannot clear a lake at least has its centre on the shore") {
  class Lake : public Corner {
   public:
    Lake() : Corner(false, 0) {}
    Clearance obstacle(Vec at, double /*reach*/) const override { return {at.y, {0, 1}}; }
  };
  const Lake lake;
  Problem problem = stack(10, 100, {0, -80});
  problem.terrain = &lake;
  const double spacing = GENERATE(0.0, 50.0);
  const Solution solution = solve(problem, {Metric::l2, Method::refined, spacing});
  for (const Vec at : solution.position) CHECK(at.y >= 0);
  CHECK(solution.closest > 10);
  const double symbol = spacing > 0 ? spacing : solution.closest;
  const std::size_t overhanging = std::count_if(solution.position.begin(), solution.position.end(),
                                                [&](Vec at) { return at.y < symbol / 2; });
  CHECK(solution.obstructed == overhanging);
}
