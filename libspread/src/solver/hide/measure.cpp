#include "solver/hide/measure.hpp"

#include <tuple>

#include "solver/geometry/box_tree.hpp"
#include "solver/geometry/metric.hpp"
#include "solver/hide/subset.hpp"

namespace spread {
namespace {

// Of two that are equally near, the one with the lower coordinates, so that the order of the rows plays no
// part.
template <class M>
Index nearest_in(const BoxTree& tree, Vec at) {
  const BoxTree::Item* nearest = &tree.items()[0];
  const auto key = [&](const BoxTree::Item& item) {
    return std::tuple(M::norm(item.at - at), item.at.x, item.at.y);
  };
  BoxTree::Node leaf = 1;
  while (2 * leaf < tree.node_count())
    leaf = 2 * leaf +
           (square(tree.box(2 * leaf).offset(at)) <= square(tree.box(2 * leaf + 1).offset(at)) ? 0 : 1);
  tree.search_from(
      tree.slot_of(tree.items(leaf)[0]),
      [&](BoxTree::Node node) { return M::norm(tree.box(node).offset(at)) <= M::norm(nearest->at - at); },
      [&](const BoxTree::Item& item) {
        if (key(item) < key(*nearest)) nearest = &item;
        return false;
      });
  return nearest->id;
}

}  // namespace

std::vector<Index> shown_points(const Solution& solution) {
  std::vector<Index> points;
  for (Index i = 0; i < solution.status.size(); ++i) {
    if (solution.status[i] != Status::hidden) points.push_back(i);
  }
  return points;
}

void measure_shown(const Problem& problem, const Options& options, Solution& solution, Control control) {
  Subset placed(problem, shown_points(solution));
  const std::vector<Index>& points = placed.points();
  for (Index k = 0; k < points.size(); ++k) placed.problem.home[k] = solution.position[points[k]];
  const Solution measured =
      solve(placed.problem, {options.metric, Method::centers, options.spacing}, control);
  solution.gap.assign(problem.home.size(), infinity);
  for (Index k = 0; k < points.size(); ++k) {
    const Index i = points[k];
    const Status moved = solution.position[i] == problem.home[i] ? Status::kept : Status::moved;
    solution.gap[i] = measured.gap[k];
    solution.status[i] = measured.status[k] == Status::crowded ? Status::crowded : moved;
  }
  solution.closest = measured.closest;
  solution.spacing_reached = measured.spacing_reached;
  solution.obstructed = measured.obstructed;
}

void bound_shown(const Problem& problem, const Options& options, Solution& solution, Control control) {
  Subset shown(problem, shown_points(solution));
  shown.problem.terrain = nullptr;
  const Solution proof = solve(shown.problem, {options.metric, Method::centers, options.spacing}, control);
  solution.upper_bound = proof.upper_bound;
  solution.spacing_bound = proof.spacing_bound;
}

std::vector<Index> nearest_shown(const Solution& solution, Metric metric, Control control) {
  const std::vector<Index> shown = shown_points(solution);
  std::vector<Index> nearest(solution.status.size(), no_index);
  for (const Index i : shown) nearest[i] = i;
  if (shown.empty() || shown.size() == nearest.size()) return nearest;
  const BoxTree tree = BoxTree::over(
      shown.size(),
      [&](Index k) {
        return BoxTree::Item{solution.position[shown[k]], 0, shown[k]};
      },
      control);
  for_each_index(nearest.size(), light_chunk / 8, [&](Index i) {
    control.check();
    const Vec at = solution.position[i];
    if (nearest[i] == no_index)
      nearest[i] = metric == Metric::l2 ? nearest_in<L2>(tree, at) : nearest_in<Linf>(tree, at);
  });
  return nearest;
}

}  // namespace spread
