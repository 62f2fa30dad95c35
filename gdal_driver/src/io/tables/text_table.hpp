// Text tables as people save them, rewritten as the plain CSV that GDAL reads rightly.
#pragma once

#include <string>
#include <vector>

#include "io/tables/table_header.hpp"
#include "map/text/numbers.hpp"

namespace spread::gis {

struct CleanTable {
  TableHeader header;
  DecimalMarks marks;  // of its coordinates
  std::vector<std::string> warnings;
};

// The copy is in UTF-8, with commas, the header first, no blank rows, and decimal points in the coordinates.
// Other cells keep their text. Throws std::runtime_error, which names the line.
CleanTable clean_table(const std::string& from, const std::string& to, const TableHints& hints, Meter meter);

}  // namespace spread::gis
