#include "solve.hpp"

#include "anchors.hpp"
#include "bound/bound.hpp"
#include "gaps.hpp"
#include "lattice/search.hpp"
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
Solution solve_in(const Problem& problem, const Options& options, Control control) {
  Patch<M> layer = make_layer<M>(problem, control);
  Solution solution;
  solution.closest_before = least_gap(layer, false);
  Bound bound = tight_spots(layer, layer.stacks())[0];
  if (options.method != Method::centers) {
    const double wanted = options.spacing > 0 ? options.spacing : std::min(options.ceiling, bound.spacing);
    if (layer.terrain != nullptr && layer.terrain->has_obstacles()) set_anchors(layer, options.spacing);
    if (wanted < infinity) bound.tighten(search_lattices(layer, layer.aim(wanted) * layer.largest_size()));
    if (layer.terrain == nullptr && problem.size.empty())
      solution.guarantee = paper_ratio(options.metric, has_equal_radii(layer));
  }
  verify(layer, options.spacing, solution);
  solution.upper_bound = bound.distance;
  solution.spacing_bound = bound.spacing;
  solution.bottleneck = bound.witness;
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
