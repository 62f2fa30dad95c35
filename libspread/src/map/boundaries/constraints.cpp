#include "map/boundaries/constraints.hpp"

#include <algorithm>

namespace spread::gis {

namespace {

std::string shapes_text(std::size_t count, const std::string& kind, const std::string& option) {
  return std::to_string(count) + " " + kind + (count == 1 ? " shape of " : " shapes of ") + option +
         (count == 1 ? " was" : " were");
}

void warn_of(const Geos::Parts& parts, const std::string& option, std::vector<std::string>& warnings) {
  if (parts.repaired > 0) warnings.push_back(shapes_text(parts.repaired, "invalid", option) + " repaired");
  if (parts.unreadable > 0) warnings.push_back(shapes_text(parts.unreadable, "broken", option) + " left out");
}

}  // namespace

Constraints::Constraints(const Run& run, std::vector<std::string>& warnings, Control control) : run_(run) {
  read_obstacles(warnings, control);
  if (run.within().empty()) return;
  read_areas(warnings, control);
  zone_of_.reserve(run.count());
  for (std::size_t layer = 0; layer < run.layer_count(); ++layer) locate(layer, control);
  free_count_ = std::count(zone_of_.begin(), zone_of_.end(), no_index);
  if (free_count_ == run.count()) {
    warnings.emplace_back("no point lies in a polygon of -within: check that both layers have the right CRS");
  }
}

void Constraints::read_areas(std::vector<std::string>& warnings, Control control) {
  for (const ShapeSet& set : run_.within()) {
    Geos::Parts parts = geos_.read(set, control);
    warn_of(parts, "-within", warnings);
    if (parts.polygons.empty()) continue;
    Areas& areas = areas_.emplace_back();
    areas.crs = run_.crs_of(set);
    areas.shifts = {0};
    if (areas.crs.is_geographic()) areas.shifts = {0, -areas.crs.full_turn(), areas.crs.full_turn()};
    for (std::size_t layer = 0; layer < run_.layer_count(); ++layer) {
      areas.from_layer.emplace_back(run_.crs(layer), areas.crs);
    }
    areas.polygons = std::move(parts.polygons);
    for (const Geos::Geometry& polygon : areas.polygons)
      areas.prepared.push_back(geos_.prepare(polygon.get()));
    areas.tree = geos_.index(areas.polygons);
  }
  if (areas_.empty()) throw std::invalid_argument("-within needs polygons, and its source has none");
}

void Constraints::read_obstacles(std::vector<std::string>& warnings, Control control) {
  for (const ShapeSet& set : run_.avoid()) {
    Geos::Parts parts = geos_.read(set, control);
    warn_of(parts, "-avoid", warnings);
    Drawing drawing{run_.crs_of(set), geos_.rings(geos_.dissolve(std::move(parts.polygons), control)),
                    std::move(parts.others)};
    if (!drawing.rings.empty() || !drawing.lines.empty()) obstacles_.push_back(std::move(drawing));
  }
}

std::vector<std::vector<Vec>> Constraints::in_areas(std::size_t layer, const std::vector<Vec>& points) const {
  std::vector<std::vector<Vec>> converted(areas_.size(), points);
  for (std::size_t k = 0; k < areas_.size(); ++k) areas_[k].from_layer[layer].forward(converted[k]);
  return converted;
}

bool Constraints::holds(Holder holder, Vec at, bool strictly) const {
  const Areas& areas = areas_[holder.areas];
  const auto test = strictly ? GEOSPreparedContains_r : GEOSPreparedIntersects_r;
  return is_finite(at) && std::any_of(areas.shifts.begin(), areas.shifts.end(), [&](double shift) {
           return test(geos_.context(), areas.prepared[holder.polygon].get(),
                       geos_.point(at + Vec{shift, 0}).get()) == 1;
         });
}

// All that have the point inside them; or, if it is only on boundaries, the first of those.
std::vector<Constraints::Holder> Constraints::holders_of(const std::vector<std::vector<Vec>>& points,
                                                         std::size_t k) const {
  std::vector<Holder> holders;
  std::vector<Index> near;
  for (Index a = 0; a < areas_.size(); ++a) {
    if (!is_finite(points[a][k])) continue;
    const Areas& areas = areas_[a];
    for (const double shift : areas.shifts) {
      const Geos::Geometry point = geos_.point(points[a][k] + Vec{shift, 0});
      geos_.query(areas.tree, areas.polygons, point.get(), near);
      for (const Index polygon : near) {
        if (GEOSPreparedIntersects_r(geos_.context(), areas.prepared[polygon].get(), point.get()) != 1)
          continue;
        holders.push_back({a, polygon});
      }
    }
  }
  if (holders.size() < 2) return holders;
  const Holder first = holders.front();
  std::erase_if(holders, [&](Holder holder) { return !holds(holder, points[holder.areas][k], true); });
  return holders.empty() ? std::vector{first} : holders;
}

void Constraints::locate(std::size_t layer, Control control) {
  const std::vector<Vec>& home = run_.layer(layer).home;
  constexpr std::size_t block = 8192;
  for (std::size_t begin = 0; begin < home.size(); begin += block) {
    const std::size_t end = std::min(home.size(), begin + block);
    const auto points = in_areas(layer, {home.begin() + begin, home.begin() + end});
    for (std::size_t i = begin; i < end; ++i) {
      control.check();
      const bool stacked = i > 0 && home[i] == home[i - 1];
      zone_of_.push_back(stacked ? zone_of_.back() : zone_for(holders_of(points, i - begin)));
    }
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

Drawing Constraints::polygon(Index number) const {
  const Areas& areas = areas_[used_[number].areas];
  return {areas.crs, geos_.rings({&areas.polygons[used_[number].polygon], 1}), {}};
}

std::vector<Index> Constraints::escaped(std::size_t layer, std::span<const Index> points,
                                        std::span<const Vec> positions, Control control) const {
  if (zones_.empty()) return {};
  const auto polygons = [&](Index i) { return polygons_of(run_.first(layer) + i); };
  std::vector<Index> held;
  std::vector<Vec> at;
  for (const Index i : points) {
    if (polygons(i).empty() || positions[i] == run_.layer(layer).home[i]) continue;
    held.push_back(i);
    at.push_back(positions[i]);
  }
  const auto converted = in_areas(layer, at);
  std::vector<Index> outside;
  for (std::size_t k = 0; k < held.size(); ++k) {
    control.check();
    const auto is_inside = [&](Index number) {
      return holds(used_[number], converted[used_[number].areas][k], false);
    };
    const std::span<const Index> numbers = polygons(held[k]);
    if (!std::all_of(numbers.begin(), numbers.end(), is_inside)) outside.push_back(held[k]);
  }
  return outside;
}

}  // namespace spread::gis
