// The caller's callbacks, for both functions of spread_gdal.h.
#pragma once

#include <spread/spread_gdal.h>

#include <string>

#include "capi/boundary.hpp"
#include "map/report/report.hpp"

namespace spread::capi {

inline spread_gdal_callbacks adopt_callbacks(const spread_gdal_callbacks* given) {
  if (given == nullptr) return {};
  return adopt(given, SPREAD_SIZE_THROUGH(spread_gdal_callbacks, leader), "callbacks");
}

inline void announce(const gis::Report& report, const spread_gdal_callbacks& callbacks) {
  if (callbacks.warning != nullptr) {
    for (const std::string& warning : report.warnings) callbacks.warning(warning.c_str(), callbacks.data);
  }
  if (callbacks.summary != nullptr) callbacks.summary(gis::summary_text(report).c_str(), callbacks.data);
  if (callbacks.report != nullptr) callbacks.report(gis::report_json(report).c_str(), callbacks.data);
}

}  // namespace spread::capi
