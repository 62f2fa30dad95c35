#include <spread/spread_map.h>

#include "capi/arrays/boundary.hpp"
#include "map/shapes/centroid.hpp"
#include "map/shapes/wkb.hpp"

spread_status spread_map_centroids(const uint8_t* wkb, size_t wkb_size, size_t count, double full_turn,
                                   double* x, double* y, spread_error* error) {
  using namespace spread;
  return capi::guarded(error, [&] {
    capi::require_count(count);
    capi::require(count == 0 || (wkb != nullptr && x != nullptr && y != nullptr), "wkb, x or y is NULL");
    capi::require(std::isfinite(full_turn) && full_turn >= 0, "full_turn is negative or not finite");
    std::span<const std::uint8_t> rest(wkb, wkb == nullptr ? 0 : wkb_size);
    std::vector<Vec> points;
    for (Index i = 0; i < count; ++i) {
      gis::Shapes shapes;
      try {
        rest = gis::read_wkb(rest, shapes);
      } catch (const std::invalid_argument& fault) {
        throw InvalidInput(fault.what(), i);
      }
      points.push_back(gis::centroid_of(std::move(shapes), full_turn));
    }
    capi::require(rest.empty(), "wkb holds more than count geometries");
    capi::fill(x, count, [&](std::size_t i) { return points[i].x; });
    capi::fill(y, count, [&](std::size_t i) { return points[i].y; });
  });
}
