#include "map/request/earlier_run.hpp"

#include <algorithm>

#include "map/text/text.hpp"
#include "solver/geometry/metric.hpp"

namespace spread::gis {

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
  if (end - first == 1 && step != Vec{}) {
    // In either metric, give or take the scale of a grid.
    other_unit_ = other_unit_ || distance > 1.02 * length(step) || distance < 0.98 * Linf::norm(step);
  }
  for (Index other = first; other < end; ++other) {
    if (points.begin() + other != moved)
      spent_.push_back(
          {other, static_cast<Index>(moved - points.begin()), distance >= 0 ? distance : infinity});
  }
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
