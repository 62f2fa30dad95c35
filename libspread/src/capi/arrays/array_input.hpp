// From the caller's arrays to the request that the tool would make of the same layer.
#pragma once

#include <spread/spread_map.h>

#include "map/options/prepare.hpp"
#include "map/request/earlier_run.hpp"

namespace spread::capi {

struct ArrayInput {
  // Throws InvalidInput, and what make_request throws. Reads no shapes.
  void read(const spread_map_points& points, const gis::MapSettings& settings,
            const gis::DescribeCrs& describe, Control control);

  const gis::PointSet& layer() const { return prepared.request.layers.front(); }
  // The caller's index for a point of the layer, from which skipfailures may have left some out.
  Index given(Index point) const { return usable.empty() ? point : usable[point]; }

  gis::Prepared prepared;
  gis::EarlierRun earlier{gis::Crs()};
  std::vector<Index> usable;  // empty if all are
};

}  // namespace spread::capi
