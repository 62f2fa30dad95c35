#include "layers/earlier_run.hpp"

#include <algorithm>

#include "layers/spr_fields.hpp"
#include "options/request.hpp"
#include "support/text.hpp"

namespace spread::gis {

EarlierRun::EarlierRun(OGRSpatialReferenceH crs)
    : geographic_(defined_or_null(crs) != nullptr && OSRIsGeographic(crs) != 0) {}

void EarlierRun::go_back(std::vector<Vec>& points, Index first, Index end, Vec home, Vec step,
                         double distance) {
  const auto moved =
      point_moved_before(std::span(points).subspan(first, end - first), home, step, geographic_);
  ++(moved ? matched_ : unmatched_);
  if (!moved || step == Vec{}) return;
  points[first + *moved] = home;
  for (Index other = first; other < end; ++other) {
    if (other != first + *moved) spent_.emplace_back(other, distance >= 0 ? distance : infinity);
  }
}

void EarlierRun::hold_back(std::vector<double>& radii) const {
  for (const auto& [point, distance] : spent_) radii[point] = std::max(0.0, radii[point] - distance);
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
