#include <spread/spread.h>

#include <climits>
#include <cmath>

#include "capi/arrays/boundary.hpp"

namespace spread::capi {
namespace {

static_assert(int(Metric::linf) == SPREAD_METRIC_LINF && int(Method::lattice) == SPREAD_METHOD_LATTICE &&
              int(Method::centers) == SPREAD_METHOD_CENTERS && int(Status::moved) == SPREAD_POINT_MOVED &&
              int(Status::crowded) == SPREAD_POINT_CROWDED);

class CallbackTerrain final : public Terrain {
 public:
  explicit CallbackTerrain(const spread_options& options) : options_(options) {}

  Clearance boundary(Index point, Vec at) const override { return ask(options_.boundary, point, at.x, at.y); }
  Clearance obstacle(Vec at, double reach) const override {
    return ask(options_.obstacle, at.x, at.y, reach);
  }
  bool has_obstacles() const override { return options_.obstacle != nullptr; }

 private:
  template <class Callback, class... Arguments>
  Clearance ask(Callback callback, Arguments... arguments) const {
    spread_clearance answer{infinity, 0, 0};
    if (callback != nullptr && callback(arguments..., &answer, options_.terrain_data) == 0) throw Cancelled();
    if (std::isnan(answer.distance) || !std::isfinite(answer.away_x) || !std::isfinite(answer.away_y)) {
      throw InvalidInput("a boundary or obstacle callback gave a clearance that is not a number");
    }
    return {answer.distance, {answer.away_x, answer.away_y}};
  }

  const spread_options& options_;
};

bool is_length(double value) { return value >= 0 && value <= max_length; }

Options options_from(const spread_options& given, bool has_sizes) {
  require(given.metric == SPREAD_METRIC_L2 || given.metric == SPREAD_METRIC_LINF, "unknown metric");
  require(given.method >= SPREAD_METHOD_REFINED && given.method <= SPREAD_METHOD_CENTERS, "unknown method");
  require(is_length(given.spacing), "the spacing must be a number from 0 to 1e15");
  require(is_length(given.margin), "the margin must be a number from 0 to 1e15");
  return {.metric = Metric(given.metric),
          .method = Method(given.method),
          .spacing = has_sizes ? 1 : given.spacing + given.margin};
}

Problem problem_from(const spread_points& points, double margin, Control control) {
  Problem problem;
  problem.home.reserve(points.count);
  problem.radius.reserve(points.count);
  for (Index i = 0; i < points.count; ++i) {
    control.check();
    problem.home.push_back({points.x[i], points.y[i]});
    problem.radius.push_back(points.radius[i]);
    if (points.size == nullptr) continue;
    // The margin would hide a negative size from the solver's own check.
    if (!is_length(points.size[i])) {
      throw InvalidInput("the size of point " + std::to_string(i) + " must be a number from 0 to 1e15", i);
    }
    problem.size.push_back(points.size[i] + margin);
  }
  return problem;
}

void deliver(const Problem& problem, const Solution& solution, spread_result& result) {
  const std::size_t count = problem.home.size();
  fill(result.x, count, [&](std::size_t i) { return solution.position[i].x; });
  fill(result.y, count, [&](std::size_t i) { return solution.position[i].y; });
  fill(result.gap, count, [&](std::size_t i) { return solution.gap[i]; });
  fill(result.status, count, [&](std::size_t i) { return solution.status[i]; });
  fill(result.bottleneck, count, [&](std::size_t i) {
    return std::binary_search(solution.bottleneck.begin(), solution.bottleneck.end(), i);
  });
  result.moved = 0;
  for (std::size_t i = 0; i < count; ++i) result.moved += solution.position[i] != problem.home[i];
  result.crowded = std::count(solution.status.begin(), solution.status.end(), Status::crowded);
  result.closest_before = solution.closest_before;
  result.closest = solution.closest;
  result.upper_bound = solution.upper_bound;
  result.guarantee = solution.guarantee.value_or(0);
}

void solve_arrays(const spread_points& points, const spread_options& given, spread_result& result) {
  require_count(points.count);
  if (points.count > 0) {
    require_pointer(points.x, "points->x");
    require_pointer(points.y, "points->y");
    require_pointer(points.radius, "points->radius");
  }
  const Options options = options_from(given, points.size != nullptr);
  const CallbackTerrain terrain(given);
  const int threads = int(std::min<std::size_t>(given.threads, INT_MAX));
  Problem problem;
  Solution solution;
  run_controlled(threads, progress_from(given.progress, given.progress_data), [&](Control control) {
    problem = problem_from(points, given.margin, control);
    if (given.boundary != nullptr || given.obstacle != nullptr) problem.terrain = &terrain;
    solution = solve(problem, options, control);
  });
  deliver(problem, solution, result);
}

}  // namespace
}  // namespace spread::capi

const char* spread_version() { return SPREAD_VERSION; }

int spread_abi_level() { return SPREAD_ABI_LEVEL; }

spread_status spread_solve(const spread_points* points, const spread_options* options, spread_result* result,
                           spread_error* error) {
  using namespace spread::capi;
  return guarded(error, [&] {
    const auto input = adopt(points, SPREAD_SIZE_THROUGH(spread_points, size), "points");
    const auto settings = options == nullptr
                              ? spread_options{}
                              : adopt(options, SPREAD_SIZE_THROUGH(spread_options, terrain_data), "options");
    auto output = adopt(result, SPREAD_SIZE_THROUGH(spread_result, guarantee), "result");
    solve_arrays(input, settings, output);
    hand_back(output, result);
  });
}
