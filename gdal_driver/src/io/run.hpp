// One whole run on datasets: what ogrspread and the C ABI's dataset function both call.
#pragma once

#include <gdal.h>

#include "map/report/report.hpp"
#include "options/settings.hpp"
#include "solver/runtime/control.hpp"

namespace spread::gis {

// Datasets that the caller has open, and keeps. Each stands in for the name in the settings.
struct OpenDatasets {
  GDALDatasetH source = nullptr;
  GDALDatasetH destination = nullptr;  // open for update; written in one transaction if it has them
};

// Reads, spreads and writes, with the report (unless it is "-"), the leaders and the preview. Prints nothing.
// GDAL's drivers must be registered. `progress` may be empty, and is called on this thread.
// Throws UsageError, Cancelled or another std::exception, and then leaves every file as it was.
Report run(const Settings& settings, const OpenDatasets& open, const Progress& progress);

}  // namespace spread::gis
