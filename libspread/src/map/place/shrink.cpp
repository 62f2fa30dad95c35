#include "map/place/shrink.hpp"

#include "map/boundaries/constraints.hpp"

namespace spread::gis {
namespace {

// A symbol that cannot clear an obstacle at this share of its size is left on it: the others keep theirs.
constexpr double least_share_for_obstacles = 1.0 / 32;
constexpr int bisections = 8;  // which leave 1.4% between a success and a failure

// The solver sizes symbols by each other alone, so those on a narrow shore may overhang it.
Solution largest_clear_of_obstacles(Surface& surface, const Constraints& constraints, double ceiling,
                                    Control control) {
  int step = 0;
  const auto solve_up_to = [&](double spacing) {
    constexpr double steps = bisections + 2;
    surface.aim_at({.ceiling = spacing});
    ++step;
    return surface.solve(
        constraints, constraints.has_obstacles() ? control.part((step - 1) / steps, step / steps) : control);
  };
  Solution largest = solve_up_to(ceiling);
  double too_large = std::min(ceiling, largest.spacing_reached);
  if (largest.obstructed == 0 || !(too_large > 0 && too_large < infinity)) return largest;

  double clear = least_share_for_obstacles * too_large;
  Solution best = solve_up_to(clear);
  const std::size_t unavoidable = best.obstructed;
  if (unavoidable >= largest.obstructed) {
    surface.aim_at({.ceiling = ceiling});
    return largest;
  }
  for (int round = 0; round < bisections; ++round) {
    const double between = std::sqrt(clear * too_large);
    Solution solution = solve_up_to(between);
    const bool is_clear = solution.obstructed <= unavoidable;
    (is_clear ? clear : too_large) = between;
    if (is_clear) best = std::move(solution);
  }
  surface.aim_at({.ceiling = clear});
  best.spacing_reached = std::min(best.spacing_reached, clear);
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

  Fitted fitted{largest_clear_of_obstacles(surface, constraints, wanted > 0 ? wanted : infinity, control)};
  if (wanted == 0) return fitted;
  const double share = fitted.solution.spacing_reached / wanted;
  if (share > 0 && share < 1 - 1e-6) fitted.size_factor = rounded_down(share);
  surface.aim_at({.spacing = fitted.size_factor * wanted});
  surface.measure(fitted.solution, control.part(1, 1));
  return fitted;
}

}  // namespace spread::gis
