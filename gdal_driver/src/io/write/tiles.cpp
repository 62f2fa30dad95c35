#include "io/write/tiles.hpp"

#include <algorithm>
#include <cmath>

#include "io/read/open.hpp"
#include "map/text/text.hpp"
#include "support/files.hpp"

namespace spread::gis {
namespace {

constexpr int highest_tile_zoom = 22;  // in GDAL
constexpr int default_last_zoom = 5;   // in GDAL
constexpr int finest_extent = 8192;    // MapLibre rounds a finer grid to this one
constexpr const char* no_limit = "2000000000";

int whole_option(const Format& format, const char* name, int otherwise) {
  const std::string text = option_value(format.dataset_options, name);
  const double value = text.empty() ? otherwise : to_number(text).value_or(-1);
  if (!(value >= 0 && value <= 1e6 && value == std::floor(value)))
    throw UsageError("-dsco " + std::string(name) + ": " + in_quotes(text) + " is not a usable whole number");
  return static_cast<int>(value);
}

void check_zooms(const Format& format, Zooms zooms) {
  if (zooms.last > highest_tile_zoom) {
    throw UsageError("-zoom: GDAL writes tiles up to zoom " + std::to_string(highest_tile_zoom));
  }
  for (const auto& [name, zoom] : {std::pair{"MINZOOM", zooms.first}, std::pair{"MAXZOOM", zooms.last}}) {
    if (whole_option(format, name, zoom) != zoom || !option_value(format.layer_options, name).empty())
      throw UsageError("-zoom sets the zooms of the tiles: leave out " + std::string(name));
  }
  if (!option_value(format.dataset_options, "TILING_SCHEME").empty())
    throw UsageError("-zoom counts in Web Mercator's tiles: leave out TILING_SCHEME");
  if (whole_option(format, "EXTENT", finest_extent) < 256)
    throw UsageError("-dsco EXTENT must be at least 256");
}

bool is_number(const std::string& name) {
  return !name.empty() && name.find_first_not_of("0123456789") == std::string::npos;
}

// Z/X/Y.pbf, where `depth` folders are still to come.
bool is_tile_tree(const std::string& path, int depth) {
  if (depth == 0) return !is_folder(path) && is_number(stem_of(path)) && has_extension(path, {"pbf", "mvt"});
  const std::vector<std::string> names = names_in(path);
  return is_folder(path) && is_number(name_of_file(path)) &&
         std::all_of(names.begin(), names.end(),
                     [&](auto& name) { return is_tile_tree(path + "/" + name, depth - 1); });
}

}  // namespace

void add_tile_options(Format& format, const std::optional<Zooms>& zooms) {
  std::vector<std::string>& options = format.dataset_options;
  // Over these limits, GDAL coarsens a tile's grid and then drops features.
  add_default(options, "MAX_SIZE", no_limit);
  add_default(options, "MAX_FEATURES", no_limit);
  if (!zooms) return;
  check_zooms(format, *zooms);
  add_default(options, "MINZOOM", std::to_string(zooms->first));
  add_default(options, "MAXZOOM", std::to_string(zooms->last));
  add_default(options, "EXTENT", std::to_string(finest_extent));
  // A plain web server would not tell the browser to unpack them.
  if (format.is_folder) add_default(options, "COMPRESS", "NO");
}

int tile_extent(const Format& format) { return whole_option(format, "EXTENT", 4096); }

std::vector<std::string> tile_warnings(const Format& format, const std::optional<Zooms>& zooms) {
  std::vector<std::string> warnings;
  if (!zooms) {
    const int last = whole_option(format, "MAXZOOM", default_last_zoom);
    warnings.push_back(
        format.name + " snaps coordinates to a grid, of " +
        number_text(pixel_size(last, tile_extent(format)), 4) + " m even at its last zoom, " +
        std::to_string(last) +
        ", which rounds closer points back onto one another. For a placement at each zoom, pass "
        "-zoom MIN-MAX and a spacing in pixels, as in -zoom 8-16 -spacing 8px");
  }
  for (const char* limit : {"MAX_SIZE", "MAX_FEATURES"}) {
    if (option_value(format.dataset_options, limit) != no_limit)
      warnings.push_back("in a tile over " + std::string(limit) +
                         ", GDAL rounds points together or drops them");
  }
  return warnings;
}

std::vector<std::string> arguments_for_zoom(const Format& format, const std::string& name, int zoom) {
  std::vector<std::string> arguments{"-lco", "MINZOOM=" + std::to_string(zoom), "-lco",
                                     "MAXZOOM=" + std::to_string(zoom)};
  if (option_value(format.layer_options, "NAME").empty())
    arguments.insert(arguments.end(), {"-lco", "NAME=" + name});
  return arguments;
}

bool holds_only_tiles(const std::string& folder) {
  const std::vector<std::string> names = names_in(folder);
  return std::all_of(names.begin(), names.end(), [&](const std::string& name) {
    return name == "metadata.json" ? size_of(folder + "/" + name) > 0 : is_tile_tree(folder + "/" + name, 2);
  });
}

}  // namespace spread::gis
