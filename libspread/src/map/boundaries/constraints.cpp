#include "map/boundaries/constraints.hpp"

#include <algorithm>

#include "map/earth/blocks.hpp"

namespace spread::gis {

namespace {

std::string shapes_text(std::size_t count, const std::string& kind, const std::string& option) {
  return std::to_string(count) + " " + kind + (count == 1 ? " shape of " : " shapes of ") + option +
         (count == 1 ? " was" : " were");
}

void warn_of(const ShapeSet& set, const std::string& option, std::vector<std::string>& warnings) {
  if (set.repaired > 0) warnings.push_back(shapes_text(set.repaired, "invalid", option) + " repaired");
  if (set.broken > 0) warnings.push_back(shapes_text(set.broken, "broken", option) + " left out");
}

}  // namespace

Constraints::Constraints(const PointList& list, std::vector<std::string>& warnings, Control control)
    : list_(list) {
  const Wording& words = list.request().words;
  for (const ShapeSet& set : list.avoid()) {
    warn_of(set, words.option("avoid"), warnings);
    has_obstacles_ |= !set.shapes.polygons.empty() || !set.shapes.lines.empty();
  }
  if (list.within().empty()) return;
  bool has_polygons = false;
  for (const ShapeSet& set : list.within()) {
    warn_of(set, words.option("within"), warnings);
    has_polygons |= !set.shapes.polygons.empty();
  }
  if (!has_polygons)
    throw std::invalid_argument(words.option("within") + " needs polygons, and its source has none");
  index_areas(control);
  zone_of_.reserve(list.count());
  for (std::size_t layer = 0; layer < list.layer_count(); ++layer) locate(layer, control);
  free_count_ = std::count(zone_of_.begin(), zone_of_.end(), no_index);
  if (free_count_ == list.count()) {
    warnings.push_back("no point lies in a polygon of " + words.option("within") +
                       ": check that both layers have the right CRS");
  }
}

void Constraints::index_areas(Control control) {
  for (const ShapeSet& set : list_.within()) {
    Areas& areas = areas_.emplace_back(Areas{list_.crs_of(set), {0}, {}, PolygonIndex(set.shapes.polygons)});
    if (areas.crs.is_geographic()) areas.shifts = {0, -areas.crs.full_turn(), areas.crs.full_turn()};
    for (std::size_t layer = 0; layer < list_.layer_count(); ++layer)
      areas.from_layer.emplace_back(list_.crs(layer), areas.crs, control);
  }
}

std::vector<std::vector<Vec>> Constraints::in_areas(std::size_t layer, const std::vector<Vec>& points) const {
  std::vector<std::vector<Vec>> converted(areas_.size(), points);
  for (std::size_t k = 0; k < areas_.size(); ++k) areas_[k].from_layer[layer].forward(converted[k]);
  return converted;
}

Side Constraints::side_of(Holder holder, Vec at) const {
  const Areas& areas = areas_[holder.layer];
  Side side = Side::outside;
  for (const double shift : areas.shifts) {
    if (side != Side::inside && is_finite(at))
      side = std::max(side, areas.index.side(holder.polygon, at + Vec{shift, 0}));
  }
  return side;
}

// All that have the point inside them; or, if it is only on boundaries, the first of those.
std::vector<Constraints::Holder> Constraints::holders_of(const std::vector<std::vector<Vec>>& points,
                                                         std::size_t k) const {
  std::vector<Holder> inside;
  std::vector<Holder> on_boundary;
  for (Index a = 0; a < areas_.size(); ++a) {
    if (!is_finite(points[a][k])) continue;
    for (const double shift : areas_[a].shifts) {
      const Vec at = points[a][k] + Vec{shift, 0};
      for (const Index polygon : areas_[a].index.near(at)) {
        const Side side = areas_[a].index.side(polygon, at);
        if (side == Side::inside) inside.push_back({a, polygon});
        if (side == Side::on_boundary && on_boundary.empty()) on_boundary.push_back({a, polygon});
      }
    }
  }
  return inside.empty() ? on_boundary : inside;
}

void Constraints::locate(std::size_t layer, Control control) {
  const std::vector<Vec>& home = list_.layer(layer).home;
  const auto is_stacked = [&](std::size_t i) { return i > 0 && home[i] == home[i - 1]; };
  for (std::size_t begin = 0; begin < home.size(); begin += conversion_batch) {
    const std::size_t end = std::min(home.size(), begin + conversion_batch);
    const auto points = in_areas(layer, {home.begin() + begin, home.begin() + end});
    std::vector<std::vector<Holder>> holders(end - begin);
    for_each_point(holders.size(), control, [&](std::size_t k) {
      if (!is_stacked(begin + k)) holders[k] = holders_of(points, k);
    });
    for (std::size_t i = begin; i < end; ++i)
      zone_of_.push_back(is_stacked(i) ? zone_of_.back() : zone_for(holders[i - begin]));
  }
}

Index Constraints::zone_for(const std::vector<Holder>& holders) {
  if (holders.empty()) return no_index;
  const auto [zone, is_new] = zone_with_.try_emplace(holders, zones_.size());
  if (!is_new) return zone->second;
  std::vector<Index>& numbers = zones_.emplace_back();
  for (const Holder holder : holders) {
    const auto [number, is_first_use] = number_of_.try_emplace(holder, used_.size());
    if (is_first_use) used_.push_back(holder);
    numbers.push_back(number->second);
  }
  return zone->second;
}

std::vector<Index> Constraints::escaped(std::size_t layer, std::span<const Index> points,
                                        std::span<const Vec> positions, Control control) const {
  if (zones_.empty()) return {};
  const auto polygons = [&](Index i) { return polygons_of(list_.first(layer) + i); };
  std::vector<Index> held;
  std::vector<Vec> at;
  for (const Index i : points) {
    if (polygons(i).empty() || positions[i] == list_.layer(layer).home[i]) continue;
    held.push_back(i);
    at.push_back(positions[i]);
  }
  const auto converted = in_areas(layer, at);
  return collect<Index>(held.size(), 1024, [&](std::size_t k, std::vector<Index>& outside) {
    control.check();
    const auto is_inside = [&](Index number) {
      return side_of(used_[number], converted[used_[number].layer][k]) != Side::outside;
    };
    const std::span<const Index> numbers = polygons(held[k]);
    if (!std::all_of(numbers.begin(), numbers.end(), is_inside)) outside.push_back(held[k]);
  });
}

}  // namespace spread::gis
