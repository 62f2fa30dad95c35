// A geometry in a table's cell: WKT, WKB in hexadecimal, either with PostGIS's SRID, or GeoJSON.
#pragma once

#include <optional>
#include <string_view>

namespace spread::gis {

struct GeometryCell {
  std::string_view text;  // the part that GDAL's CSV driver reads
  int srid = 0;           // 0 if the cell names none
  bool is_point = false;  // or a multipoint
};

std::optional<GeometryCell> parse_geometry(std::string_view cell);

}  // namespace spread::gis
