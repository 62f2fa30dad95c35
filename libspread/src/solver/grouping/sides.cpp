#include "solver/grouping/sides.hpp"

#include <tuple>

#include "solver/geometry/random.hpp"
#include "solver/grouping/limits.hpp"
#include "solver/grouping/tuning.hpp"
#include "solver/hide/measure.hpp"

namespace spread {
namespace grouping {
namespace {

void match_sides(const Problem& problem, Metric metric, std::span<const Index> stack, const Solution& earlier,
                 Solution& solution, Control control) {
  const auto cost = [&](Index i, Index place) {
    return earlier.status[i] == Status::hidden ? 0 : square(solution.position[place] - earlier.position[i]);
  };
  const auto try_swap = [&](Index a, Index b) {
    if (cost(a, b) + cost(b, a) >= (cost(a, a) + cost(b, b)) * (1 - tolerance) ||
        !is_within_limits(problem, metric, a, solution.position[b]) ||
        !is_within_limits(problem, metric, b, solution.position[a]))
      return false;
    std::swap(solution.position[a], solution.position[b]);
    std::swap(solution.gap[a], solution.gap[b]);
    std::swap(solution.status[a], solution.status[b]);
    return true;
  };
  Random random(stack.size());
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    bool any = false;
    for (std::size_t a = 1; a < stack.size(); ++a) {
      control.check();
      for (std::size_t k = 0; k < std::min(a, most_side_partners); ++k)
        any |= try_swap(stack[a], stack[a <= most_side_partners ? k : random.next() % a]);
    }
    if (!any) return;
  }
}

}  // namespace
}  // namespace grouping

void keep_sides(const Problem& problem, Metric metric, const Grouping& groups, const Solution& earlier,
                Solution& solution, Control control) {
  const auto kind = [&](Index i) {
    return std::tuple(problem.home[i].x, problem.home[i].y, groups.size.empty() ? 1 : groups.size[i],
                      groups.group.empty() ? 0 : std::max(groups.group[i], -1));
  };
  const auto key = [&](Index i) {
    return std::tuple(kind(i), solution.position[i].x, solution.position[i].y, i);
  };
  std::vector<Index> points = shown_points(solution);
  std::sort(points.begin(), points.end(), [&](Index a, Index b) { return key(a) < key(b); });
  for (auto begin = points.begin(); begin != points.end();) {
    const auto end = std::find_if(begin, points.end(), [&](Index i) { return kind(i) != kind(*begin); });
    grouping::match_sides(problem, metric, {begin, end}, earlier, solution, control);
    begin = end;
  }
}

}  // namespace spread
