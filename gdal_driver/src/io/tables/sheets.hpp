// The sheets of a workbook, as tables.
#pragma once

#include <string>
#include <vector>

#include "io/tables/hints.hpp"
#include "io/tables/table.hpp"

namespace spread::gis {

struct Sheet {
  std::string name;
  TableInMemory table{"row"};
};

// Those that are not empty. Throws std::runtime_error.
std::vector<Sheet> read_sheets(const std::string& path, const Hints& hints, Meter meter);

}  // namespace spread::gis
