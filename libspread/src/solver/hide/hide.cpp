#include "solver/hide/hide.hpp"

#include <numeric>

#include "solver/hide/pack.hpp"
#include "solver/hide/put_back.hpp"
#include "solver/hide/shorten.hpp"
#include "solver/hide/subset.hpp"
#include "solver/hide/tuning.hpp"
#include "solver/runtime/parallel.hpp"

namespace spread::hiding {
namespace {

bool is_required(const Hiding& wishes, Index i) { return !wishes.required.empty() && wishes.required[i]; }

std::vector<Index> ranks_of(const Hiding& wishes, std::size_t count) {
  std::vector<double> values;
  std::copy_if(wishes.priority.begin(), wishes.priority.end(), std::back_inserter(values),
               [](double value) { return !std::isnan(value); });
  std::sort(values.begin(), values.end(), std::greater<>());
  std::vector<Index> ranks(count, required_rank);
  for (Index i = 0; i < count; ++i) {
    if (is_required(wishes, i)) continue;
    const bool is_blank = values.empty() || std::isnan(wishes.priority[i]);
    const auto first =
        is_blank ? values.end()
                 : std::lower_bound(values.begin(), values.end(), wishes.priority[i], std::greater<>());
    ranks[i] = required_rank + 1 + static_cast<Index>(first - values.begin());
  }
  return ranks;
}

// No symbol need go further than it takes to get out of a crowd of all the others.
template <class M>
void limit_radii(Scene<M>& scene) {
  double area = 0;
  double widest = 0;
  for (const Symbol& symbol : scene.symbols) {
    area += symbol.width * symbol.width;
    widest = std::max(widest, symbol.width);
  }
  double useful = 2 * (std::sqrt(area) + widest * std::sqrt(static_cast<double>(scene.size())));
  // Inside a narrow area, symbols have to line up much further.
  if (scene.terrain != nullptr) useful = std::max(useful, longest_queue * widest);
  for (Symbol& symbol : scene.symbols) {
    const double depth = symbol.is_clear_at_home ? 0 : -scene.clearance(symbol, symbol.home).distance;
    symbol.radius = std::min(symbol.radius, useful + 2 * std::max(depth, 0.0));
  }
}

// Sorted, so that the order of the rows changes nothing.
template <class M>
Scene<M> scene_of(const Problem& problem, double spacing, const Hiding& wishes, Control control) {
  Scene<M> scene{{}, problem.terrain, 0, control};
  const std::vector<Index> ranks = ranks_of(wishes, problem.home.size());
  const bool has_obstacles = problem.terrain != nullptr && problem.terrain->has_obstacles();
  for (Index i = 0; i < problem.home.size(); ++i) {
    const double width = spacing * (problem.size.empty() ? 1 : problem.size[i]);
    Symbol symbol{problem.home[i], std::nullopt, problem.radius[i], width, ranks[i], 0, i};
    symbol.is_clear_at_home = !has_obstacles || problem.terrain->obstacle(symbol.home, width).distance >=
                                                    width / 2 * (1 - tolerance);
    if (!problem.start.empty() && is_required(wishes, i)) {
      const Vec start = problem.start[i];
      const Vec inside = symbol.home + (1 - tolerance / 8) * (start - symbol.home);
      if (scene.permits(symbol, inside)) symbol.start = inside;
      if (scene.permits(symbol, start)) symbol.start = start;
    }
    scene.symbols.push_back(symbol);
  }
  limit_radii(scene);
  for (const Symbol& symbol : scene.symbols) {
    const double furthest = Linf::norm(symbol.home) + symbol.radius;
    scene.rounding = std::max(scene.rounding, 4 * std::numeric_limits<double>::epsilon() * furthest);
  }
  const auto key = [](const Symbol& s) {
    const Vec start = s.start.value_or(s.home);
    return std::tuple(s.home.x, s.home.y, s.radius, s.width, s.rank, start.x, start.y, s.id);
  };
  sort_in_parallel(
      scene.symbols.begin(), scene.symbols.end(),
      [&](const Symbol& a, const Symbol& b) { return key(a) < key(b); }, [&] { control.check(); });
  scene.number_stacks();
  return scene;
}

// Whether solve() has a chance to show all: packing is quick, but far from the best where room is scarce.
template <class M>
bool is_nearly_whole(const Shown<M>& shown) {
  const Scene<M>& scene = shown.scene();
  double hidden = 0;
  for (Index i = 0; i < scene.size(); ++i) hidden += shown.has(i) ? 0 : 1;
  return hidden <= few_hidden + few_hidden_share * scene.size();
}

bool has_crowded(const Solution& solution) {
  return std::find(solution.status.begin(), solution.status.end(), Status::crowded) != solution.status.end();
}

template <class M>
Solution hide_in(const Problem& problem, const Options& options, const Hiding& wishes, Control control) {
  Problem afresh = problem;
  afresh.start.clear();
  const Options unmoved{options.metric, Method::centers, options.spacing};
  Solution at_home = solve(afresh, unmoved, control.part(0, 0.05));
  if (!has_crowded(at_home)) return solve(afresh, options, control.part(0.05, 1));
  const Scene<M> scene = scene_of<M>(problem, options.spacing, wishes, control.part(0.05, 0.5));

  Shown<M> shown(scene, pack(scene, wishes.share));
  if (at_home.spacing_bound >= options.spacing && is_nearly_whole(shown)) {
    Solution whole = solve(afresh, options, control.part(0.5, 0.7));
    if (!has_crowded(whole)) return whole;
  }
  if (options.method == Method::refined) shorten_moves(shown, problem, options, control.part(0.7, 0.95));
  put_back(shown);

  Solution solution;
  solution.position = problem.home;
  solution.status.assign(problem.home.size(), Status::hidden);
  solution.closest_before = at_home.closest_before;
  for (Index i = 0; i < scene.size(); ++i) {
    if (!shown.has(i)) continue;
    solution.position[scene[i].id] = shown.at(i);
    solution.status[scene[i].id] = Status::moved;
  }
  measure_shown(problem, options, solution, control.part(0.95, 1));
  bound_shown(problem, options, solution, control.part(1, 1));
  return solution;
}

std::vector<Index> shown_points(const Solution& solution) {
  std::vector<Index> points;
  for (Index i = 0; i < solution.status.size(); ++i) {
    if (solution.status[i] != Status::hidden) points.push_back(i);
  }
  return points;
}

}  // namespace
}  // namespace spread::hiding

namespace spread {

void measure_shown(const Problem& problem, const Options& options, Solution& solution, Control control) {
  Subset placed(problem, hiding::shown_points(solution));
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
  Subset shown(problem, hiding::shown_points(solution));
  shown.problem.terrain = nullptr;
  const Solution proof = solve(shown.problem, {options.metric, Method::centers, options.spacing}, control);
  solution.upper_bound = proof.upper_bound;
  solution.spacing_bound = proof.spacing_bound;
  solution.bottleneck.clear();
  for (const Index k : proof.bottleneck) solution.bottleneck.push_back(shown.points()[k]);
}

Solution solve_hiding(const Problem& problem, const Options& options, const Hiding& wishes, Control control) {
  const auto absent_or_whole = [&](std::size_t size) { return size == 0 || size == problem.home.size(); };
  if (!absent_or_whole(wishes.priority.size()) || !absent_or_whole(wishes.required.size()) ||
      !absent_or_whole(problem.start.size()))
    throw InvalidInput("the arrays differ in length");
  if (options.spacing == 0) throw InvalidInput("hiding needs a spacing");
  return options.metric == Metric::l2 ? hiding::hide_in<L2>(problem, options, wishes, control)
                                      : hiding::hide_in<Linf>(problem, options, wishes, control);
}

}  // namespace spread
