// A CRS of a host that answers through the callbacks of spread_map.h.
#pragma once

#include <spread/spread_map.h>

#include "map/earth/crs.hpp"
#include "solver/runtime/caller_thread.hpp"

namespace spread::capi {

// Both arguments must outlive every CRS that it gives.
gis::DescribeCrs describe_through(const spread_map_host& host, CallerThread& caller);

}  // namespace spread::capi
