// A JSON list of records, as a table.
#pragma once

#include <optional>
#include <string>

#include "io/tables/table.hpp"

namespace spread::gis {

// The file is in UTF-8. The list may be all of it, lie within an object, or have a record on each line. A
// member of a nested object is a column PARENT_NAME. Empty if there is no such list. Throws
// std::runtime_error if it is not JSON.
std::optional<TableInMemory> read_records(const std::string& path, Meter meter);

}  // namespace spread::gis
