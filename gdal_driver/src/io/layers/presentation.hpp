// How the spread layers are shown to whoever reads them. The defaults are the OGR driver's.
#pragma once

#include <ogr_srs_api.h>

#include <optional>
#include <string>
#include <vector>

namespace spread::gis {

struct Presentation {
  std::optional<std::vector<std::string>> select;
  std::optional<std::vector<std::string>> possible_fields;  // where the format can make no others
  OGRSpatialReferenceH crs = nullptr;                       // to reproject to; borrowed
  bool crs_is_optional = false;                             // a layer with no CRS is then left as it is
  bool wraps_longitude = false;                             // the format keeps it within 180°
  bool skip_failures = false;
  bool for_dbf = false;              // names will be cut to ten characters, and numbers have a fixed width
  bool geometry_as_columns = false;  // the format has no geometry of its own
  bool needs_geometry = false;       // the format would drop a feature that has none
  bool omits_hidden = false;
  int tile_extent = 0;          // the steps across a tile, if points go on its grid
  std::optional<int> decimals;  // that the format will keep of a coordinate
};

}  // namespace spread::gis
