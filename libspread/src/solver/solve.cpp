#include "solver/solve.hpp"

#include "solver/bound/bound.hpp"
#include "solver/lattice/search.hpp"
#include "solver/measure.hpp"
#include "solver/patch/anchors.hpp"
#include "solver/patch/gaps.hpp"
#include "solver/refine/refine.hpp"
#include "solver/runtime/parallel.hpp"
#include "solver/validate.hpp"

namespace spread {
namespace {

// Sorts the points, so that every later step is the same in whatever order they came.
Patch make_layer(const Problem& problem, AnyMetric metric, Control control) {
  const auto size_of = [&](Index i) { return problem.size.empty() ? 1 : problem.size[i]; };
  const auto key = [&](Index i) {
    const Vec start = problem.start.empty() ? Vec{} : problem.start[i];
    return std::tuple(problem.home[i].y, problem.radius[i], size_of(i), start.x, start.y, i);
  };
  std::vector<std::pair<double, Index>> order(problem.home.size());
  for (Index i = 0; i < order.size(); ++i) order[i] = {problem.home[i].x, i};
  const auto less = [&](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : key(a.second) < key(b.second);
  };
  sort_in_parallel(order.begin(), order.end(), less, [&] { control.check(); });

  Patch layer{metric, Buffer<Point>(order.size()), {}, 0, problem.terrain, control};
  for_each_index(layer.size(), light_chunk, [&](Index k) {
    const Index i = order[k].second;
    const Vec home = problem.home[i];
    layer.points[k] = {home, home, home, problem.radius[i], size_of(i), -1, i};
  });
  for (const Vec home : problem.home)
    layer.rounding = std::max(layer.rounding, rounding_near(Linf::norm(home)));
  return layer;
}

bool has_obstacles(const Patch& layer) { return layer.terrain != nullptr && layer.terrain->has_obstacles(); }

bool has_movable_stack(const Patch& layer, const Partition& stacks) {
  for (std::size_t k = 0; k < stacks.size(); ++k) {
    if (stacks[k].size() > 1 && !layer.points[stacks[k][0]].pinned()) return true;
  }
  return false;
}

// Runs the method at a spacing, or with `uniform` at as much of it as every pair can have.
void spread_layer(Patch& layer, const Partition& stacks, std::vector<Bound>& spots, Method method,
                  Goal goal) {
  if (method == Method::lattice) {
    spots[0].tighten(search_lattices(layer, layer.aim(goal.spacing) * layer.largest_size()));
    return;
  }
  const Layout start = goal.start;
  for (std::size_t i = 0; i < start.size(); ++i)
    goal.start[i] = layer.confine(layer.points[i], start[layer.points[i].id]);
  Bound found = refine(layer, stacks, spots, std::move(goal));
  spots[0].tighten(found);
  if (!found.witness.empty()) spots[0].witness = std::move(found.witness);
}

}  // namespace

double paper_ratio(Metric metric, bool equal_radii) {
  return AnyMetric{metric == Metric::l2}.ratio(equal_radii);
}

Solution solve(const Problem& problem, const Options& options, Control control) {
  validate(problem, options);
  Patch layer = make_layer(problem, {options.metric == Metric::l2}, control.part(0.1, 0.95));
  Solution solution;
  const Partition stacks = layer.stacks();
  solution.closest_before = has_movable_stack(layer, stacks) ? 0 : least_gap(layer, false);
  std::vector<Bound> spots = tight_spots(layer, stacks);

  if (options.method != Method::centers) {
    const bool uniform = options.spacing == 0;
    Goal goal{uniform ? std::min(options.ceiling, spots[0].spacing) : options.spacing, uniform, problem.start,
              options.searches};
    const bool has_goal = goal.spacing > 0 && goal.spacing < infinity;
    if (has_obstacles(layer)) {
      // With no spacing, symbols are as large as they could be without the obstacles.
      if (uniform && has_goal) {
        spread_layer(layer, stacks, spots, options.method, goal);
        goal.spacing = std::min(goal.spacing, least_gap(layer));
      }
      set_anchors(layer, has_goal ? goal.spacing : 0);
    }
    if (has_goal) spread_layer(layer, stacks, spots, options.method, std::move(goal));
    if (layer.terrain == nullptr && std::adjacent_find(problem.size.begin(), problem.size.end(),
                                                       std::not_equal_to<>()) == problem.size.end())
      solution.guarantee = paper_ratio(options.metric, layer.has_equal_radii());
  }

  measure(layer, options.spacing, solution);
  solution.upper_bound = spots[0].distance;
  solution.spacing_bound = spots[0].spacing;
  for (const Index i : spots[0].witness) solution.bottleneck.push_back(layer.points[i].id);
  std::sort(solution.bottleneck.begin(), solution.bottleneck.end());
  return solution;
}

}  // namespace spread
