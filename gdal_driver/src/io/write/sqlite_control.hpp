// What GDAL does not offer on a GeoPackage or SQLite file that is being written.
#pragma once

#include <gdal.h>

#include <exception>

#include "support/meter.hpp"

struct sqlite3;

namespace spread::gis {

// Must go before the dataset is closed. Where GDAL has a SQLite of its own, only skip_safeguards has an
// effect.
class SqliteControl {
 public:
  // Long statements, such as those that build a spatial index, report to the meter, which can cancel them.
  SqliteControl(GDALDatasetH dataset, Meter& meter);
  ~SqliteControl();
  SqliteControl(const SqliteControl&) = delete;
  SqliteControl& operator=(const SqliteControl&) = delete;

  // Throws what cancelled a statement, if anything has.
  void check() const;
  // For a file that nobody else has open, and that is thrown away on failure.
  void skip_safeguards(bool file_is_new);
  // After an error SQLite may roll back by itself, and would then commit each of GDAL's later statements.
  void allow_commits(bool allow);
  // For good: closing would otherwise finish the abandoned layer and its index.
  void stop_writing();

 private:
  GDALDatasetH dataset_;
  sqlite3* database_;  // null unless the SQLite that is linked here opened it
  Meter& meter_;
  std::exception_ptr interruption_;
};

}  // namespace spread::gis
