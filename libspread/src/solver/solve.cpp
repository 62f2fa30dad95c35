#include "solver/solve.hpp"

#include "solver/anchors.hpp"
#include "solver/bound/bound.hpp"
#include "solver/gaps.hpp"
#include "solver/lattice/search.hpp"
#include "solver/refine/refine.hpp"
#include "solver/runtime/parallel.hpp"
#include "solver/validate.hpp"
#include "solver/verify.hpp"

namespace spread {
namespace {

template <class M>
Patch<M> make_layer(const Problem& problem, Control control) {
  Patch<M> layer{Buffer<Point>(problem.home.size()), {}, 0, problem.terrain, control};
  for_each_index(layer.size(), light_chunk, [&](Index i) {
    const Vec home = problem.home[i];
    const double size = problem.size.empty() ? 1 : problem.size[i];
    layer.points[i] = {home, home, home, problem.radius[i], size, -1, i};
  });
  for (const Vec home : problem.home)
    layer.rounding = std::max(layer.rounding, rounding_near(Linf::norm(home)));
  return layer;
}

template <class M>
bool has_obstacles(const Patch<M>& layer) {
  return layer.terrain != nullptr && layer.terrain->has_obstacles();
}

template <class M>
bool has_movable_stack(const Patch<M>& layer, const Partition& stacks) {
  for (std::size_t k = 0; k < stacks.size(); ++k) {
    if (stacks[k].size() > 1 && !layer.points[stacks[k][0]].pinned()) return true;
  }
  return false;
}

// Runs the method at a spacing, or with `uniform` at as much of it as every pair can have.
template <class M>
void spread_layer(Patch<M>& layer, const Partition& stacks, std::vector<Bound>& spots, Method method,
                  Goal goal) {
  if (method == Method::lattice) {
    spots[0].tighten(search_lattices(layer, layer.aim(goal.spacing) * layer.largest_size()));
    return;
  }
  for (std::size_t i = 0; i < goal.start.size(); ++i)
    goal.start[i] = layer.confine(layer.points[i], goal.start[i]);
  Bound found = refine(layer, stacks, spots, std::move(goal));
  spots[0].tighten(found);
  if (!found.witness.empty()) spots[0].witness = std::move(found.witness);
}

template <class M>
Solution solve_in(const Problem& problem, const Options& options, Control control) {
  Patch<M> layer = make_layer<M>(problem, control.part(0.1, 0.95));
  Solution solution;
  const Partition stacks = layer.stacks();
  solution.closest_before = has_movable_stack(layer, stacks) ? 0 : least_gap(layer, false);
  std::vector<Bound> spots = tight_spots(layer, stacks);

  if (options.method != Method::centers) {
    const bool uniform = options.spacing == 0;
    Goal goal{uniform ? std::min(options.ceiling, spots[0].spacing) : options.spacing, uniform,
              problem.start};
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
      solution.guarantee = paper_ratio(options.metric, has_equal_radii(layer));
  }

  verify(layer, options.spacing, solution);
  solution.upper_bound = spots[0].distance;
  solution.spacing_bound = spots[0].spacing;
  solution.bottleneck = std::move(spots[0].witness);
  std::sort(solution.bottleneck.begin(), solution.bottleneck.end());
  return solution;
}

}  // namespace

double paper_ratio(Metric metric, bool equal_radii) {
  if (metric == Metric::linf) return Linf::ratio;
  return equal_radii ? 2.2393 : L2::ratio;  // 1 + 13 / sqrt(65 + 26 sqrt(3))
}

Solution solve(const Problem& problem, const Options& options, Control control) {
  validate(problem, options);
  return options.metric == Metric::l2 ? solve_in<L2>(problem, options, control)
                                      : solve_in<Linf>(problem, options, control);
}

}  // namespace spread
