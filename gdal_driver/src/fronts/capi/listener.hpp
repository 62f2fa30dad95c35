// The caller's callbacks, for both functions of spread_gdal.h.
#pragma once

#include <spread/spread_gdal.h>

#include "capi/arrays/boundary.hpp"
#include "capi/arrays/place_arrays.hpp"

namespace spread::capi {

inline spread_gdal_callbacks adopt_callbacks(const spread_gdal_callbacks* given) {
  if (given == nullptr) return {};
  return adopt(given, SPREAD_SIZE_THROUGH(spread_gdal_callbacks, leader), "callbacks");
}

// Passes all that it hears on to the callbacks, which must outlive it.
spread_map_host listener_for(spread_gdal_callbacks& callbacks);

}  // namespace spread::capi
