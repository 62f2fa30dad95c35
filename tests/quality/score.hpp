// Scores a placement from its coordinates alone. The figures are those of docs/benchmark.md.
#pragma once

#include "layer.hpp"

namespace quality {

// With sizes, a distance counts over the mean size of its pair. With no spacing, the closest pair stands in.
struct Score {
  double closest = 0;
  double crowded = 0;
  double clearance = 0;
  double travel = 0;
  std::size_t trespassers = 0;  // beyond their radius, outside their parcel or in a lake
};

Score score(const Layer& layer, const Placement& placed);

}  // namespace quality
