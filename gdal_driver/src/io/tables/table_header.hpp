// Finds the header of a text table, and its columns of coordinates.
#pragma once

#include <optional>
#include <string>

#include "io/tables/row_reader.hpp"

namespace spread::gis {

// What the user has said about a table. Names are lists with commas, and may hold a *, as in GDAL.
struct TableHints {
  std::string encoding;
  std::string x_names, y_names, geometry_names;
  bool needs_coordinates = true;
  bool bad_is_blank = false;
};

struct TableHeader {
  std::size_t line = 0;
  char separator = ',';
  Row names;
  std::optional<std::size_t> x, y, geometry;  // either the two, or the one in WKT
  bool padded = false;                        // a space follows each separator
  bool geographic = false;                    // x and y are named as longitude and latitude
};

// Reads from the start. Throws if there are no coordinates, or there is a choice of them.
TableHeader find_header(LineReader& lines, const TableHints& hints);

bool names_longitude(std::string_view name);

}  // namespace spread::gis
