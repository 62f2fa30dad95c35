#include "map/place/figures.hpp"

#include <algorithm>
#include <tuple>

#include "map/earth/space.hpp"

namespace spread::gis {

namespace {

Fit fit_of(double spacing, const Solution& solution) {
  if (spacing == 0) return Fit::no_spacing;
  if (solution.spacing_reached >= (1 - 1e-6) * spacing) return Fit::met;
  return solution.spacing_bound < spacing ? Fit::impossible : Fit::not_reached;
}

bool has_equal_radii(const Run& run) {
  Range radii;
  for (std::size_t layer = 0; layer < run.layer_count(); ++layer) {
    for (const double radius : run.layer(layer).radius) radii.add(radius);
  }
  return radii.low == radii.high;
}

}  // namespace

Figures figures_of(const Run& run, const Solution& solution, const std::vector<PlacedSet>& layers) {
  Figures figures;
  figures.points = run.count();
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    const PlacedSet& placed = layers[layer];
    for (std::size_t i = 0; i < placed.position.size(); ++i) {
      figures.moved += placed.position[i] != run.layer(layer).home[i] ? 1 : 0;
      figures.crowded += placed.status[i] == Status::crowded ? 1 : 0;
      figures.pinned += run.layer(layer).radius[i] == 0 ? 1 : 0;
      figures.mean_displacement += placed.distance[i];
      figures.max_displacement = std::max(figures.max_displacement, placed.distance[i]);
    }
  }
  figures.mean_displacement /= static_cast<double>(run.count());
  figures.obstructed = solution.obstructed;
  figures.closest_before = solution.closest_before;
  figures.closest = solution.closest;
  figures.upper_bound = solution.upper_bound;
  figures.guarantee = solution.guarantee;
  figures.fit = fit_of(run.spacing(), solution);
  if (figures.fit > Fit::met) figures.share_reached = solution.spacing_reached / run.spacing();
  for (const Index index : solution.bottleneck) figures.bottleneck.push_back(run.locate(index));
  return figures;
}

Figures combined(const Figures& a, const Figures& b) {
  Figures sum = std::tie(a.share_reached, a.closest) <= std::tie(b.share_reached, b.closest) ? a : b;
  for (const auto count : {&Figures::points, &Figures::moved, &Figures::crowded, &Figures::pinned,
                           &Figures::free, &Figures::obstructed}) {
    sum.*count = a.*count + b.*count;
  }
  for (const auto least : {&Figures::closest_before, &Figures::closest, &Figures::upper_bound}) {
    sum.*least = std::min(a.*least, b.*least);
  }
  sum.guarantee = a.guarantee && b.guarantee ? std::max(a.guarantee, b.guarantee) : std::nullopt;
  sum.fit = std::max(a.fit, b.fit);
  const auto travel = [](const Figures& part) {
    return part.mean_displacement * static_cast<double>(part.points);
  };
  sum.mean_displacement = (travel(a) + travel(b)) / static_cast<double>(sum.points);
  sum.max_displacement = std::max(a.max_displacement, b.max_displacement);
  return sum;
}

std::optional<double> ratio_for(const Run& run) {
  const Request& request = run.request();
  if (request.method == Method::centers || run.has_sizes() || !run.within().empty() || !run.avoid().empty()) {
    return std::nullopt;
  }
  return paper_ratio(request.metric, has_equal_radii(run));
}

std::optional<double> ratio_shown(const Run& run, const Solution& solution) {
  const std::optional<double> ratio = ratio_for(run);
  if (!ratio) return ratio;
  const bool shown =
      fit_of(run.spacing(), solution) == Fit::met || solution.closest * *ratio >= solution.upper_bound;
  return shown ? ratio : std::nullopt;
}

}  // namespace spread::gis
