#include "map/place/zero_sizes.hpp"

namespace spread::gis {
namespace {

template <class T>
void keep_only(std::vector<T>& values, const std::vector<Index>& kept) {
  if (values.empty()) return;
  for (std::size_t k = 0; k < kept.size(); ++k) values[k] = values[kept[k]];
  values.resize(kept.size());
}

template <class T>
void fill_in(std::vector<T>& values, const std::vector<Index>& kept, std::vector<T> all) {
  for (std::size_t k = 0; k < kept.size(); ++k) all[kept[k]] = values[k];
  values = std::move(all);
}

}  // namespace

Placement place_without_zero_sizes(const Request& request,
                                   const std::function<Placement(const Request&)>& place) {
  Request rest = request;
  rest.ignores_zero_sizes = false;
  std::vector<std::vector<Index>> kept;
  for (PointSet& set : rest.layers) {
    std::vector<Index>& own = kept.emplace_back();
    for (Index i = 0; i < set.size.size(); ++i) {
      if (set.size[i] > 0) own.push_back(i);
    }
    keep_only(set.home, own);
    keep_only(set.group, own);
    for (auto* values : {&set.radius, &set.size, &set.priority}) keep_only(*values, own);
  }

  Placement placement;
  try {
    placement = place(rest);
  } catch (InvalidPoint& error) {
    error.where.point = kept[error.where.layer][error.where.point];
    throw;
  }

  Figures& figures = placement.figures;
  const double travel = figures.mean_displacement * static_cast<double>(figures.points);
  for (std::size_t layer = 0; layer < kept.size(); ++layer) {
    PlacedSet& placed = placement.layers[layer];
    const std::size_t count = request.layers[layer].home.size();
    fill_in(placed.position, kept[layer], request.layers[layer].home);
    fill_in(placed.distance, kept[layer], std::vector(count, 0.0));
    fill_in(placed.azimuth, kept[layer], std::vector(count, std::nan("")));
    fill_in(placed.gap, kept[layer], std::vector(count, infinity));
    fill_in(placed.status, kept[layer], std::vector(count, Status::kept));
    if (request.if_crowded == IfCrowded::hide)
      fill_in(placed.count, kept[layer], std::vector<Index>(count, 1));
    figures.points += count - kept[layer].size();
  }
  if (travel > 0) figures.mean_displacement = travel / static_cast<double>(figures.points);
  for (PointRef& point : figures.bottleneck) point.point = kept[point.layer][point.point];
  return placement;
}

}  // namespace spread::gis
