// The meta.xml of a Darwin Core archive, which says how its tables are written and what their columns are.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/tables/text_table.hpp"

namespace spread::gis {

// The files of the core if it has coordinates, or else of the first extension that has. `folder` ends in a
// slash.
std::vector<std::string> darwin_core_tables_in(const std::string& folder);

// If a meta.xml beside the table lists it.
std::optional<TableDescription> darwin_core_description(const std::string& table);

}  // namespace spread::gis
