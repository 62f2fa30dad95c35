#include "map/place/shrink.hpp"

#include "map/boundaries/constraints.hpp"

namespace spread::gis {
namespace {

// A symbol that cannot clear an obstacle at this share of its size is left on it: the others keep theirs.
constexpr double least_share_for_obstacles = 1.0 / 32;
constexpr double close_enough = 1.015;  // between a size that fits and one that does not
constexpr double most_solves = 11;      // that those two allow

// The solver sizes symbols by each other alone. Beside a shore they then overhang it, or are kept so far from
// it that they crowd each other.
Solution largest_clear_of_obstacles(Surface& surface, const Constraints& constraints, double ceiling,
                                    Control control) {
  double solves = 0;
  const auto solve_up_to = [&](double spacing) {
    surface.aim_at({.ceiling = spacing});
    const double done = solves++ / most_solves;
    Solution solution =
        surface.solve(constraints, control.part(std::min(done, 1.0), std::min(done + 1 / most_solves, 1.0)));
    solution.spacing_reached = std::min(solution.spacing_reached, spacing);
    return solution;
  };
  Solution best = solve_up_to(ceiling);
  double too_large = std::min(ceiling, best.spacing_bound);
  if (!(too_large > 0 && too_large < infinity)) return best;

  double fits = least_share_for_obstacles * too_large;
  if (best.obstructed > 0) {
    Solution smallest = solve_up_to(fits);
    if (smallest.obstructed < best.obstructed) best = std::move(smallest);
  }
  while ((fits = std::max(fits, best.spacing_reached)) * close_enough < too_large) {
    const double between = std::sqrt(fits * too_large);
    Solution solution = solve_up_to(between);
    const bool is_clear = solution.obstructed <= best.obstructed;
    if (!is_clear || solution.spacing_reached < (1 - 1e-4) * between) too_large = between;
    if (is_clear && solution.spacing_reached > best.spacing_reached) best = std::move(solution);
  }
  surface.aim_at({.ceiling = best.spacing_reached});
  return best;
}

// To four digits, so that the summary can state the very factor.
double rounded_down(double factor) {
  const double steps = std::pow(10.0, 3 - std::floor(std::log10(factor)));
  return std::floor(factor * steps) / steps;
}

}  // namespace

Fitted solve_for_largest_fit(const PointList& list, Surface& surface, const Constraints& constraints,
                             Control control) {
  const double wanted = list.spacing();
  const bool may_shrink = wanted == 0 || list.request().if_crowded == IfCrowded::shrink;
  if (!may_shrink || list.request().method == Method::centers) return {surface.solve(constraints, control)};

  const double ceiling = wanted > 0 ? wanted : infinity;
  surface.aim_at({.ceiling = ceiling});
  Fitted fitted{constraints.has_obstacles()
                    ? largest_clear_of_obstacles(surface, constraints, ceiling, control)
                    : surface.solve(constraints, control)};
  if (wanted == 0) return fitted;
  const double share = fitted.solution.spacing_reached / wanted;
  if (share > 0 && share < 1 - 1e-6) fitted.size_factor = rounded_down(share);
  surface.aim_at({.spacing = fitted.size_factor * wanted});
  surface.measure(fitted.solution, control.part(1, 1));
  return fitted;
}

}  // namespace spread::gis
