// Gives tables of coordinates to GDAL, as clean copies that its CSV driver reads.
#pragma once

#include <string>
#include <vector>

#include "io/read/open.hpp"
#include "io/tables/table.hpp"

namespace spread::gis {

// Each sets the dataset of `opened`. The `options` that the hints do not cover go to the CSV driver.
void open_text_table(const std::string& path, const std::vector<std::string>& options, Hints hints,
                     Meter meter, Opened& opened);
// A layer for each sheet that has coordinates.
void open_workbook(const std::string& path, const std::vector<std::string>& options, const Hints& hints,
                   Meter meter, Opened& opened);
// The layer is named after `path`, the file that the table came from.
void open_table(Table& table, const std::string& path, const std::vector<std::string>& options,
                const Hints& hints, Meter meter, Opened& opened);

// For choosing among the files of an archive. False also if it cannot be read.
bool holds_coordinates(const std::string& path, const Hints& hints, Meter meter);

}  // namespace spread::gis
