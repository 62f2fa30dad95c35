// Cancels a run that is waiting for a database server, as it does for a table that is locked.
#pragma once

#include <gdal.h>

#include <functional>

#include "solver/runtime/control.hpp"

namespace spread::gis {

// Runs the work on another thread, so that this one can go on calling `progress` while GDAL waits. The work
// reports to the function that it is given. Throws Cancelled, or what the work throws.
void run_abortably(const Progress& progress, const std::function<void(const Progress&)>& work);

// While it lives, cancelling the run that made it aborts the statement that the dataset is waiting for.
// Does nothing outside run_abortably, or if the dataset is not PostgreSQL's.
class Abortable {
 public:
  explicit Abortable(GDALDatasetH dataset);
  ~Abortable();
  Abortable(const Abortable&) = delete;
  Abortable& operator=(const Abortable&) = delete;

 private:
  GDALDatasetH dataset_ = nullptr;
};

// The dataset may be null.
bool is_postgres(GDALDatasetH dataset);

}  // namespace spread::gis
