// The C ABI on arrays with a CRS: the library's own, with GDAL as the host.
#include <map>
#include <utility>

#include "fronts/capi/listener.hpp"
#include "host/gdal_crs.hpp"
#include "host/valid_shapes.hpp"

namespace spread::capi {
namespace {

static_assert(sizeof(spread_gdal_earlier) == sizeof(spread_map_earlier));

// Neighbours with one CRS are one layer.
std::vector<gis::RawShapes> shapes_from(const spread_gdal_shape* shapes, std::size_t count,
                                        const std::string& member, Control control) {
  if (count > 0) require_pointer(shapes, member);
  std::vector<gis::RawShapes> sets;
  std::map<std::string, gis::Crs> known{{"", {}}};
  const gis::Crs* last = nullptr;
  for (const spread_gdal_shape& shape : std::span(shapes, count)) {
    control.check();
    require_pointer(shape.wkb, "a shape's wkb in " + member);
    const auto [entry, is_new] = known.try_emplace(shape.crs != nullptr ? shape.crs : "");
    if (is_new) entry->second = gis::describe_crs(entry->first, member);
    if (std::exchange(last, &entry->second) != &entry->second) sets.push_back({*last, {}});
    sets.back().shapes.emplace_back(shape.wkb, shape.wkb + shape.wkb_size);
  }
  return sets;
}

spread_map_points without_shapes(const spread_gdal_points& given) {
  spread_map_points points{};
  points.count = given.count;
  points.crs = given.crs;
  points.x = given.x;
  points.y = given.y;
  points.radius = given.radius;
  points.size = given.size;
  points.priority = given.priority;
  points.radius_text = given.radius_text;
  points.size_text = given.size_text;
  points.priority_text = given.priority_text;
  points.group = given.group;
  points.group_names = given.group_names;
  points.earlier = reinterpret_cast<const spread_map_earlier*>(given.earlier);
  points.feature = given.feature;
  points.skipped = given.skipped;
  return points;
}

spread_map_result arrays_of(const spread_gdal_result& given) {
  spread_map_result result{};
  result.x = given.x;
  result.y = given.y;
  result.home_x = given.home_x;
  result.home_y = given.home_y;
  result.distance = given.distance;
  result.azimuth = given.azimuth;
  result.radius = given.radius;
  result.gap = given.gap;
  result.size = given.size;
  result.count = given.count;
  result.status = given.status;
  return result;
}

void place_with_gdal(const spread_gdal_points& points, const char* const* options,
                     spread_gdal_callbacks callbacks, spread_gdal_result& result) {
  const auto add_shapes = [&](gis::Request& request, Control control) {
    gis::add_valid_shapes(request, shapes_from(points.within, points.within_count, "points->within", control),
                          shapes_from(points.avoid, points.avoid_count, "points->avoid", control), control);
  };
  CallerThread caller;
  spread_map_result placed = arrays_of(result);
  try {
    place_arrays(without_shapes(points), settings_from(options, {}), {gis::describe_crs, add_shapes},
                 listener_for(callbacks), caller, placed);
  } catch (const InvalidInput& fault) {
    if (fault.point == no_index) throw;
    const std::string culprit = points.feature != nullptr
                                    ? "feature " + std::to_string(points.feature[fault.point])
                                    : "point " + std::to_string(fault.point);
    throw InvalidInput(culprit + ": " + fault.what(), fault.point);
  }
  fill(result.gap, points.count,
       [&](std::size_t i) { return std::isnan(result.gap[i]) ? infinity : result.gap[i]; });
  result.spread_before = placed.spread_before;
}

}  // namespace
}  // namespace spread::capi

spread_status spread_gdal_place(const spread_gdal_points* points, const char* const* options,
                                const spread_gdal_callbacks* callbacks, spread_gdal_result* result,
                                spread_error* error) {
  using namespace spread::capi;
  return guarded(error, [&] {
    const auto input = adopt(points, SPREAD_SIZE_THROUGH(spread_gdal_points, avoid_count), "points");
    auto output = adopt(result, SPREAD_SIZE_THROUGH(spread_gdal_result, spread_before), "result");
    place_with_gdal(input, options, adopt_callbacks(callbacks), output);
    hand_back(output, result);
  });
}
