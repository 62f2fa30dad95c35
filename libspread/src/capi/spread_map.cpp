#include <spread/spread_map.h>

#include "capi/arrays/boundary.hpp"
#include "capi/arrays/place_arrays.hpp"
#include "capi/callback_crs.hpp"
#include "map/options/table.hpp"
#include "map/shapes/wkb.hpp"
#include "map/text/json.hpp"
#include "map/text/text.hpp"

namespace spread::capi {
namespace {

gis::Wording wording_of(const spread_map_host& host) {
  gis::Wording words;
  if (host.option_pattern != nullptr) words.option_pattern = host.option_pattern;
  if (host.setting_pattern != nullptr) words.setting_pattern = host.setting_pattern;
  for (const std::string& entry : gis::strings_of(host.names)) {
    const std::size_t mark = entry.find('=');
    require(mark != std::string::npos, "an entry of host->names is not OPTION=NAME");
    words.names.emplace_back(entry.substr(0, mark), entry.substr(mark + 1));
  }
  return words;
}

std::vector<gis::ShapeSet> shape_sets(const spread_map_shapes* layers, std::size_t count,
                                      const std::string& member, const gis::DescribeCrs& describe,
                                      Control control) {
  if (count > 0) require_pointer(layers, member);
  std::vector<gis::ShapeSet> sets;
  for (const spread_map_shapes& layer : std::span(layers, count)) {
    if (layer.wkb_size > 0) require_pointer(layer.wkb, "a layer's wkb in " + member);
    const bool has_crs = layer.crs != nullptr && *layer.crs != '\0';
    gis::ShapeSet set{has_crs ? describe(layer.crs, member) : gis::Crs(), {}, layer.repaired, layer.broken};
    for (std::span wkb(layer.wkb, layer.wkb_size); !wkb.empty(); wkb = gis::read_wkb(wkb, set.shapes))
      control.check();
    sets.push_back(std::move(set));
  }
  return sets;
}

void place_for_host(const spread_map_points& points, const char* const* options, const spread_map_host& host,
                    spread_map_result& result) {
  CallerThread caller;
  const gis::DescribeCrs describe = describe_through(host, caller);
  const auto add_shapes = [&](gis::Request& request, Control control) {
    request.within = shape_sets(points.within, points.within_count, "points->within", describe, control);
    request.avoid = shape_sets(points.avoid, points.avoid_count, "points->avoid", describe, control);
  };
  place_arrays(points, settings_from(options, wording_of(host)), {describe, add_shapes}, host, caller,
               result);
}

std::string options_json() {
  namespace json = gis::json;
  const gis::Wording bare{"{name}", "{name}={value}", {}};
  std::vector<std::string> entries;
  for (const gis::MapOption& option : gis::map_options()) {
    entries.push_back(json::object({{"name", json::text(option.name)},
                                    {"value", json::text(option.value)},
                                    {"help", json::text(gis::help_in(bare, option.help))},
                                    {"by_host", option.by_host ? "true" : "false"}}));
  }
  return json::list(entries);
}

}  // namespace
}  // namespace spread::capi

spread_status spread_map_place(const spread_map_points* points, const char* const* options,
                               const spread_map_host* host, spread_map_result* result, spread_error* error) {
  using namespace spread::capi;
  return guarded(error, [&] {
    const auto input = adopt(points, SPREAD_SIZE_THROUGH(spread_map_points, avoid_count), "points");
    const auto known = host == nullptr ? spread_map_host{}
                                       : adopt(host, SPREAD_SIZE_THROUGH(spread_map_host, leaders), "host");
    auto output = adopt(result, SPREAD_SIZE_THROUGH(spread_map_result, has_count), "result");
    place_for_host(input, options, known, output);
    hand_back(output, result);
  });
}

const char* spread_map_options() {
  try {
    static const std::string json = spread::capi::options_json();
    return json.c_str();
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}
