// From the user's settings and each point's own values to a request in metres.
#pragma once

#include "map/options/settings.hpp"

namespace spread::gis {

struct Prepared {
  Request request;  // without `within`, `avoid` and `group_names`
  MapSettings settings;
  bool plain_units = false;  // no layer has a CRS
  double size_unit = 1;      // the metres in the unit in which sizes were given
  std::size_t skipped = 0;   // features with no point to move
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  // Whether the run calls for the fields spr_size and spr_count.
  bool has_sizes_to_draw() const { return settings.max_size || settings.if_crowded == IfCrowded::shrink; }
  bool has_counts() const { return settings.if_crowded == IfCrowded::hide; }

  // The values of spr_size, given the placement's factor, and of spr_radius. NaN stands for null.
  double size_to_draw(const PointSet& layer, Index point, double size_factor) const {
    return size_factor * (layer.size.empty() ? request.spacing : layer.size[point]) / size_unit;
  }
  double radius_applied(const PointSet& layer, Index point) const {
    return request.is_unlimited ? std::nan("") : layer.radius[point];
  }
};

// In `layers`, radius, size and priority are each empty or hold the points' own values, in the settings'
// units, with NaN for a blank. Of a range of zooms, it takes the first. Throws UsageError, InvalidPoint or
// std::invalid_argument.
Prepared make_request(const MapSettings& settings, std::vector<PointSet> layers, std::size_t skipped,
                      const DescribeCrs& describe);

}  // namespace spread::gis
