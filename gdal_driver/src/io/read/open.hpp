// Opens vector data as users have it: zipped, as a text table, or in anything that GDAL reads.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/tables/table_header.hpp"
#include "support/files.hpp"

namespace spread::gis {

// The fields of a text table that hold its geometry: the first two, or the last.
struct GeometryColumns {
  std::string x, y, wkt;
};

struct Opened {
  std::unique_ptr<TemporaryFolder> spool, scratch;  // outlive the dataset that reads from them
  OwnedDataset dataset;
  std::vector<std::string> files;  // those that the user would lose if they were written over
  GeometryColumns columns;
  bool has_decimal_commas = false;  // in its coordinates
  bool assumed_wgs84 = false;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

// Read-only. `options` are GDAL's open options, and take precedence over `hints`. Throws std::runtime_error.
Opened open_vector(const std::string& name, std::vector<std::string> options, TableHints hints, Meter meter);

std::vector<std::string> files_of(GDALDatasetH dataset);
std::string driver_name(GDALDatasetH dataset);

// The value of NAME in a list of NAME=VALUE; empty if it is not there.
std::string option_value(const std::vector<std::string>& options, const char* name);
// Adds NAME=VALUE, unless the list has that name.
void add_default(std::vector<std::string>& options, const char* name, const std::string& value);

}  // namespace spread::gis
