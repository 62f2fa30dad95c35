#include "solver/hide/make_scene.hpp"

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

}  // namespace

template <class M>
Scene<M> make_scene(const Problem& problem, const Options& options, const Hiding& wishes, Control control) {
  Scene<M> scene{{}, problem.terrain, 0, control};
  const std::vector<Index> ranks = ranks_of(wishes, problem.home.size());
  const bool has_obstacles = problem.terrain != nullptr && problem.terrain->has_obstacles();
  for (Index i = 0; i < problem.home.size(); ++i) {
    const double width = options.spacing * (problem.size.empty() ? 1 : problem.size[i]);
    Symbol symbol{problem.home[i],
                  std::nullopt,
                  options.method == Method::centers ? 0 : problem.radius[i],
                  width,
                  ranks[i],
                  0,
                  i};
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

template Scene<L2> make_scene(const Problem&, const Options&, const Hiding&, Control);
template Scene<Linf> make_scene(const Problem&, const Options&, const Hiding&, Control);

}  // namespace spread::hiding
