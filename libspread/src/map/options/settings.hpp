// What a user can ask of a map, in every host.
#pragma once

#include <optional>

#include "map/options/length.hpp"
#include "map/request/request.hpp"

namespace spread::gis {

struct Zooms {
  int first = 0;
  int last = 0;
  bool is_range = false;  // also 8-8
};

// Throughout, an empty string means "not given".
struct MapSettings {
  std::optional<Length> radius, max_radius, spacing, max_size, margin;
  Unit radius_unit, size_unit;  // of each point's own values
  IfCrowded if_crowded = IfCrowded::keep;
  Metric metric = Metric::l2;
  Method method = Method::refined;
  double scale = 0;
  std::optional<Zooms> zoom;
  int tile_size = 256;
  std::string map_srs, a_srs;
  int threads = 0;
  bool skip_failures = false;

  // What only the host can fetch or do.
  std::string radius_field, size_field, priority_field, group_field;
  std::vector<std::string> within, avoid;
  bool centroids = false;
  bool no_fields = false;

  Wording words;
};

// Whether a value of a_srs says that there is no CRS.
bool means_no_crs(std::string_view srs);

// The metres of Web Mercator in one pixel.
double pixel_size(int zoom, int tile_size);

// Throws UsageError if the settings lack something or contradict each other, given which values the points
// have of their own.
void check_settings(const MapSettings& settings, bool own_radii, bool own_sizes);

struct NamedUnit {
  std::string_view option;
  Unit unit;
};
// Those of the lengths that are not bare numbers.
std::vector<NamedUnit> units_given(const MapSettings& settings);

}  // namespace spread::gis
