// Opens vector data as users have it: in an archive, on a pipe, as a table, or in anything that GDAL reads.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/tables/hints.hpp"
#include "support/abortable.hpp"
#include "support/files.hpp"

namespace spread::gis {

// The fields of a text table that hold its geometry: the first two, or the last.
struct GeometryColumns {
  std::string x, y, wkt;
  bool named_as_degrees = false;
};

struct Opened {
  std::unique_ptr<TemporaryFolder> spool, scratch;  // outlive the dataset that reads from them
  OwnedDataset dataset;
  std::unique_ptr<Abortable> abortable;
  std::vector<std::string> files;        // those that the user would lose if they were written over
  std::vector<GeometryColumns> columns;  // for each layer, if they are tables
  bool has_decimal_commas = false;       // in its coordinates
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

// Read-only. `options` are GDAL's open options, and take precedence over `hints`. Throws std::runtime_error.
Opened open_vector(const std::string& name, const std::vector<std::string>& options, Hints hints,
                   Meter meter);

// With none of that help. GDAL's warnings go to `opened`.
OwnedDataset open_with_gdal(const std::string& path, const std::vector<std::string>& options, Opened& opened);
// A folder with room for a copy of the file, which lasts as long as `opened`.
std::string scratch_folder(const std::string& to_copy, Opened& opened);

std::vector<std::string> files_of(GDALDatasetH dataset);
std::string driver_name(GDALDatasetH dataset);

// The value of NAME in a list of NAME=VALUE; empty if it is not there.
std::string option_value(const std::vector<std::string>& options, const char* name);
// The same, and removes it.
std::string take_option(std::vector<std::string>& options, const char* name);
// Adds NAME=VALUE, unless the list has that name.
void add_default(std::vector<std::string>& options, const char* name, const std::string& value);

}  // namespace spread::gis
