#include <spread/spread_map.h>

#include <cmath>
#include <numbers>
#include <stdexcept>

#include "layer.hpp"

namespace quality {
namespace {

void keep_nearer(spread_clearance& nearest, const spread_clearance& other) {
  if (other.distance < nearest.distance) nearest = other;
}

int parcel_edge(std::size_t point, double x, double y, spread_clearance* clearance, void* data) {
  const Layer& layer = *static_cast<const Layer*>(data);
  const double west = layer.parcel * std::floor(layer.x[point] / layer.parcel);
  const double south = layer.parcel * std::floor(layer.y[point] / layer.parcel);
  keep_nearer(*clearance, {x - west, 1, 0});
  keep_nearer(*clearance, {west + layer.parcel - x, -1, 0});
  keep_nearer(*clearance, {y - south, 0, 1});
  keep_nearer(*clearance, {south + layer.parcel - y, 0, -1});
  return 1;
}

int lake_shore(double x, double y, double /*reach*/, spread_clearance* clearance, void* data) {
  for (const Lake& lake : static_cast<const Layer*>(data)->lakes) {
    const double out = std::sqrt((x - lake.x) * (x - lake.x) + (y - lake.y) * (y - lake.y));
    keep_nearer(*clearance, out > 0
                                ? spread_clearance{out - lake.radius, (x - lake.x) / out, (y - lake.y) / out}
                                : spread_clearance{-lake.radius, 1, 0});
  }
  return 1;
}

int describe_wgs84(const char* /*definition*/, spread_map_crs* crs, void* /*data*/) {
  *crs = {0,
          0,
          SPREAD_CRS_GEOGRAPHIC,
          SPREAD_AXIS_EAST,
          SPREAD_AXIS_NORTH,
          std::numbers::pi / 180,
          6378137,
          298.257223563,
          "WGS 84"};
  return 1;
}

Placement place_on_globe(const Layer& layer) {
  spread_map_points points{};
  points.struct_size = sizeof points;
  points.count = layer.count();
  points.crs = "EPSG:4326";
  points.x = layer.x.data();
  points.y = layer.y.data();
  spread_map_host host{};
  host.struct_size = sizeof host;
  host.describe = describe_wgs84;
  const std::string radius = "RADIUS=" + std::to_string(layer.radius[0]);
  const std::string spacing = "SPACING=" + std::to_string(layer.spacing);
  const char* const options[] = {radius.c_str(), layer.spacing > 0 ? spacing.c_str() : nullptr, nullptr};

  Placement placed{layer.x, layer.y};
  spread_map_result result{};
  result.struct_size = sizeof result;
  result.x = placed.x.data();
  result.y = placed.y.data();
  spread_error error;
  if (spread_map_place(&points, options, &host, &result, &error) != SPREAD_OK)
    throw std::runtime_error(error.message);
  return placed;
}

}  // namespace

Placement place(const Layer& layer) {
  if (layer.on_globe) return place_on_globe(layer);
  const spread_points points{sizeof points,       layer.count(),
                             layer.x.data(),      layer.y.data(),
                             layer.radius.data(), layer.size.empty() ? nullptr : layer.size.data()};
  spread_options options{};
  options.struct_size = sizeof options;
  options.metric = layer.metric;
  options.method = layer.method;
  options.spacing = layer.spacing;
  options.boundary = layer.parcel > 0 ? parcel_edge : nullptr;
  options.obstacle = layer.lakes.empty() ? nullptr : lake_shore;
  options.terrain_data = const_cast<Layer*>(&layer);

  Placement placed{layer.x, layer.y};
  spread_result result{};
  result.struct_size = sizeof result;
  result.x = placed.x.data();
  result.y = placed.y.data();
  spread_error error;
  if (spread_solve(&points, &options, &result, &error) != SPREAD_OK) throw std::runtime_error(error.message);
  return placed;
}

}  // namespace quality
