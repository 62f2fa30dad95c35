#include "solve.hpp"

#include "anchors.hpp"
#include "bound/bound.hpp"
#include "gaps.hpp"
#include "lattice/search.hpp"
#include "refine/refine.hpp"
#include "validate.hpp"
#include "verify.hpp"

namespace spread {
namespace {

template <class M>
Patch<M> make_layer(const Problem& problem, Control control) {
  Patch<M> layer{std::vector<Point>(problem.home.size()), {}, 0, problem.terrain, control};
  for (Index i = 0; i < layer.size(); ++i) {
    const Vec home = problem.home[i];
    layer.points[i] = {home, home, home, problem.radius[i], problem.size.empty() ? 1 : problem.size[i],
                       -1,   i};
    layer.rounding = std::max(layer.rounding, 4 * std::numeric_limits<double>::epsilon() * Linf::norm(home));
  }
  return layer;
}

template <class M>
bool has_obstacles(const Patch<M>& layer) {
  return layer.terrain != nullptr && layer.terrain->has_obstacles();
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
  std::vector<Index> jam = refine(layer, stacks, spots, std::move(goal));
  if (!jam.empty()) spots[0].witness = std::move(jam);
}

template <class M>
Solution solve_in(const Problem& problem, const Options& options, Control control) {
  Patch<M> layer = make_layer<M>(problem, control.part(0.1, 0.95));
  Solution solution;
  solution.closest_before = least_gap(layer, false);
  const Partition stacks = layer.stacks();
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
    if (layer.terrain == nullptr && !layer.has_mixed_sizes())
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
