// Which tables of a database a query or a view takes its rows from.
#pragma once

#include <string>
#include <vector>

#include "support/handles.hpp"

namespace spread::gis {

// The layers and views that the SQL names, and all that lie behind those views. It may list too many.
std::vector<std::string> tables_in(GDALDatasetH dataset, const std::string& sql);

// The layers themselves, and what lies behind those that are views.
std::vector<std::string> with_tables_behind(GDALDatasetH dataset, const std::vector<std::string>& layers);

}  // namespace spread::gis
