#include "map/request/earlier_run.hpp"

#include <algorithm>
#include <tuple>

#include "map/text/text.hpp"
#include "solver/geometry/metric.hpp"

namespace spread::gis {

CoordinateUnit unit_of_move(Vec step, double distance) {
  if (!(length(step) > 0) || std::isnan(distance)) return CoordinateUnit::unknown;
  // In either metric, give or take the scale of a grid.
  if (distance <= 1.02 * length(step) && distance >= 0.98 * Linf::norm(step)) return CoordinateUnit::metre;
  // A degree of longitude is 5 km at 87 degrees north.
  const double metres = distance / length(step);
  return metres > 5'000 && metres < 115'000 ? CoordinateUnit::degree : CoordinateUnit::other;
}

// Formats that round or snap keep about a centimetre, or seven decimals of a degree.
EarlierRun::EarlierRun(const Crs& crs) : has_crs_(!crs.is_none()) {
  if (crs.is_located()) tolerance_ = crs.is_geographic() ? 2e-7 : 0.02 / crs.unit();
}

void EarlierRun::go_back(std::vector<Vec>& points, Index first, Index end, Vec home, Vec step,
                         double distance) {
  const auto miss = [&](Vec point) { return length(point - (home + step)); };
  const auto moved = std::min_element(points.begin() + first, points.begin() + end,
                                      [&](Vec a, Vec b) { return miss(a) < miss(b); });
  const double tolerance = tolerance_ > 0 ? tolerance_ : 1e-13 * length(home) + 1e-6 * length(step) + 1e-14;
  const bool matches = first < end && miss(*moved) < tolerance;
  ++(matches ? matched_ : unmatched_);
  if (!matches || (step == Vec{} && !(distance > 0))) return;
  *moved = home;
  const CoordinateUnit unit = end - first == 1 ? unit_of_move(step, distance) : CoordinateUnit::unknown;
  other_unit_ = other_unit_ || unit == CoordinateUnit::degree || unit == CoordinateUnit::other;
  const auto recorded = static_cast<Index>(moved - points.begin());
  for (Index other = first; other < end; ++other) {
    if (other == recorded) continue;
    if (const std::optional<Vec> known = home_of_part(points[other], tolerance)) {
      points[other] = *known;
    } else {
      spent_.push_back({other, recorded, distance >= 0 ? distance : infinity});
    }
  }
}

void EarlierRun::know_homes(std::vector<PartHome> parts) {
  const auto key = [](const PartHome& part) {
    return std::tuple(part.position.x, part.position.y, part.home.x, part.home.y);
  };
  std::sort(parts.begin(), parts.end(), [&](auto& a, auto& b) { return key(a) < key(b); });
  parts.erase(std::unique(parts.begin(), parts.end(), [&](auto& a, auto& b) { return key(a) == key(b); }),
              parts.end());
  parts_ = std::move(parts);
}

// None unless all the parts at that position come from one home.
std::optional<Vec> EarlierRun::home_of_part(Vec position, double tolerance) const {
  std::optional<Vec> home;
  auto part = std::partition_point(parts_.begin(), parts_.end(), [&](const PartHome& one) {
    return one.position.x < position.x - tolerance;
  });
  for (; part != parts_.end() && part->position.x < position.x + tolerance; ++part) {
    if (length(part->position - position) >= tolerance) continue;
    if (home && *home != part->home) return std::nullopt;
    home = part->home;
  }
  return home;
}

void EarlierRun::hold_back(std::vector<double>& radii) const {
  for (const auto& [point, recorded, distance] : spent_)
    radii[point] = std::max(0.0, radii[point] - distance);
}

void EarlierRun::carry_over(std::vector<double>& distances) const {
  for (const auto& [point, recorded, distance] : spent_) {
    if (distance < infinity) distances[recorded] = std::max(distances[recorded], distance + distances[point]);
  }
}

void EarlierRun::describe(const std::string& layer, std::vector<std::string>& notes,
                          std::vector<std::string>& warnings) const {
  const std::string name = layer.empty() ? "the layer" : in_quotes(layer);
  if (matched_ > 0) notes.push_back(name + " was spread before, and starts again from spr_x0 and spr_y0");
  if (unmatched_ > 0) {
    warnings.push_back("in " + counted(unmatched_, "feature") + " of " + name +
                       ", spr_x0 and spr_y0 no longer match the geometry, which is taken as home");
  }
  if (!spent_.empty()) {
    warnings.push_back("a multipoint records only one home, so " + counted(spent_.size(), "other part") +
                       " in " + name + " can use only the radius that the earlier run is sure to have left");
  }
}

}  // namespace spread::gis
