// One call on arrays with a CRS: what spread_map_place and spread_gdal_place have in common.
#pragma once

#include <spread/spread_map.h>

#include "map/report/report.hpp"
#include "solver/runtime/caller_thread.hpp"

namespace spread::capi {

// Both are called from the work, which may run beside the caller's thread.
struct Geography {
  gis::DescribeCrs describe;
  std::function<void(gis::Request&, Control)> add_shapes;
};

// Of `listener` it uses the progress and what is told afterwards; of `points`, all but the shapes. Nothing is
// handed over until all is made. An InvalidInput that has a point gives the cause alone.
void place_arrays(const spread_map_points& points, const gis::MapSettings& settings,
                  const Geography& geography, const spread_map_host& listener, CallerThread& caller,
                  spread_map_result& result);

// The warnings, the summary and the JSON.
void tell_report(const gis::Report& report, const spread_map_host& listener);

gis::MapSettings settings_from(const char* const* options, gis::Wording words);

}  // namespace spread::capi
