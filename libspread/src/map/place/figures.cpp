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

bool has_equal_radii(const PointList& list) {
  Range radii;
  for (std::size_t layer = 0; layer < list.layer_count(); ++layer) {
    for (const double radius : list.layer(layer).radius) radii.add(radius);
  }
  return radii.low == radii.high;
}

}  // namespace

Figures figures_of(const PointList& list, const Solution& solution, double size_factor,
                   const std::vector<PlacedSet>& layers) {
  Figures figures;
  figures.points = list.count();
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    const PlacedSet& placed = layers[layer];
    for (std::size_t i = 0; i < placed.position.size(); ++i) {
      figures.moved += placed.position[i] != list.layer(layer).home[i] ? 1 : 0;
      figures.crowded += placed.status[i] == Status::crowded ? 1 : 0;
      figures.hidden += placed.status[i] == Status::hidden ? 1 : 0;
      figures.pinned += list.layer(layer).radius[i] == 0 ? 1 : 0;
      figures.mean_displacement += placed.distance[i];
      figures.max_displacement = std::max(figures.max_displacement, placed.distance[i]);
    }
  }
  figures.mean_displacement /= static_cast<double>(list.count());
  figures.obstructed = solution.obstructed;
  figures.closest_before = solution.closest_before;
  figures.closest = solution.closest;
  figures.upper_bound = solution.upper_bound;
  if (figures.hidden == 0) figures.guarantee = solution.guarantee;
  figures.size_factor = size_factor;
  const double spacing = size_factor * list.spacing();
  figures.fit = fit_of(spacing, solution);
  if (figures.fit > Fit::met) figures.share_reached = solution.spacing_reached / spacing;
  if (list.request().is_unlimited) {  // the proofs are for the radii that stand in for none
    figures.upper_bound = infinity;
    figures.guarantee.reset();
    figures.fit = std::min(figures.fit, Fit::not_reached);
  }
  for (const Index index : solution.bottleneck) figures.bottleneck.push_back(list.locate(index));
  return figures;
}

Figures combined(const Figures& a, const Figures& b) {
  Figures sum = std::tie(a.share_reached, a.closest) <= std::tie(b.share_reached, b.closest) ? a : b;
  for (const auto count : {&Figures::points, &Figures::moved, &Figures::crowded, &Figures::hidden,
                           &Figures::pinned, &Figures::free, &Figures::obstructed}) {
    sum.*count = a.*count + b.*count;
  }
  for (const auto least :
       {&Figures::closest_before, &Figures::closest, &Figures::upper_bound, &Figures::size_factor}) {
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

std::optional<double> ratio_for(const PointList& list) {
  const Request& request = list.request();
  if (request.method == Method::centers || list.has_sizes() || !list.within().empty() ||
      !list.avoid().empty()) {
    return std::nullopt;
  }
  return paper_ratio(request.metric, has_equal_radii(list));
}

std::optional<double> ratio_shown(const PointList& list, const Solution& solution) {
  const std::optional<double> ratio = ratio_for(list);
  if (!ratio) return ratio;
  const bool shown =
      fit_of(list.spacing(), solution) == Fit::met || solution.closest * *ratio >= solution.upper_bound;
  return shown ? ratio : std::nullopt;
}

}  // namespace spread::gis
