// A table as people save it, rewritten as the plain CSV that GDAL reads rightly.
#pragma once

#include <string>
#include <vector>

#include "io/tables/layout.hpp"

namespace spread::gis {

struct CleanCopy {
  Layout layout;
  Row names;
  std::vector<std::string> types;  // as in a .csvt, for each name
  int epsg = 0;                    // as the cells or the names say
  std::vector<std::string> warnings;
};

// Reads the first rows. Throws as find_layout does, unless the hints need no coordinates.
Layout layout_of(Table& table, const Hints& hints);

// The copy is in UTF-8, with commas, the header first, no blank rows, and plain numbers for coordinates.
// Cells of text stay as they are. Throws std::runtime_error, which names the row.
CleanCopy write_clean_copy(Table& table, const std::string& path, const Hints& hints, Meter meter);

}  // namespace spread::gis
