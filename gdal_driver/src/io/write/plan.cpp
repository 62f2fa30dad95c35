#include "io/write/plan.hpp"

#include <algorithm>

#include "io/write/postgres.hpp"
#include "io/write/tiles.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

bool names_one_file(const Destination& destination) {
  return destination.format.file_per_layer && !destination.format.is_container &&
         !extension_of(destination.name).empty() && !is_folder(destination.name);
}

void check_room_for_zooms(const Destination& destination) {
  if (!destination.format.holds_one_layer || destination.layers.size() < 2) return;
  throw UsageError("a range of zooms makes a layer for each, but '" + destination.name +
                   "' holds one: write a .gpkg or .mbtiles file, or pass one zoom");
}

void name_layers(Plan& plan, const Settings& settings, const Source& source) {
  Destination& points = plan.points;
  std::vector<std::string> read;
  for (const SourceLayer& layer : source.layers()) read.push_back(layer.name);
  const bool named = !settings.layer_name.empty();
  if (read.size() > 1 && (named ? !settings.append : points.format.holds_one_layer)) {
    throw std::invalid_argument((named ? "-nln names" : points.format.name + " holds") +
                                " one layer, but the source has " + joined(read) + ": name one after it" +
                                (named ? ", or merge them with -append" : ""));
  }
  for (const ShownLayer& layer : plan.shown)
    points.layers.push_back(named ? name_at(settings.layer_name, layer.zoom) : layer.name);
  const bool has_zooms = plan.shown.size() > read.size();
  if (has_zooms) check_room_for_zooms(points);
  if (!names_one_file(points)) return;
  points.as_folder = has_zooms || (read.size() > 1 && !named);
  // A shapefile's layer has the file's name, and -update -nln puts another beside it.
  if (!points.as_folder && (!named || !settings.update || settings.append))
    points.layers.assign(points.layers.size(), stem_of(points.name));
}

// A table that QGIS has exported has a column "fid", which as text a GeoPackage would refuse.
void make_room_for_fields(Format& format, const Source& source) {
  for (const SourceLayer& layer : source.layers()) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer.handle);
    const int fid = OGR_FD_GetFieldIndex(definition, "fid");
    if (fid >= 0 && OGR_Fld_GetType(OGR_FD_GetFieldDefn(definition, fid)) == OFTString)
      add_default(format.default_options, "FID", "ogc_fid");
    if (OGR_FD_GetFieldIndex(definition, "geom") >= 0)
      add_default(format.default_options, "GEOMETRY_NAME", "ogc_geom");
  }
}

// `lone_layer` is empty if the source has several.
void plan_leaders(Plan& plan, const std::string& name, const std::string& lone_layer,
                  const std::optional<Zooms>& zooms) {
  const bool shared = same_file(name, plan.points.name) ||
                      (plan.points.format.name == "PostgreSQL" && same_connection(name, plan.points.name));
  Destination& destination =
      shared ? plan.points : plan.leaders.emplace(Destination{name, choose_format("", name, {}, {}), {}});
  Format& format = destination.format;
  const bool takes_layers = format.is_container || format.is_tiles;
  if (shared && !takes_layers) {
    throw UsageError(
        "-leaders can share the output only if that is a GeoPackage or the like: name another file");
  }
  std::string base = lone_layer.empty() ? "leaders" : lone_layer + "_leaders";
  if (!takes_layers && !extension_of(name).empty()) base = stem_of(name);
  for (const std::optional<int> zoom : each_zoom(zooms)) {
    if (has_word(destination.layers, name_at(base, zoom))) {
      throw std::invalid_argument(
          "the source has a layer " + in_quotes(base) +
          ", which is the name for the leaders: list the layers to write after the source");
    }
    destination.layers.push_back(name_at(base, zoom));
    ++plan.leader_layers;
  }
  if (shared) return;
  check_room_for_zooms(destination);
  destination.as_folder = plan.leader_layers > 1 && names_one_file(destination);
  if (!destination.as_folder && names_one_file(destination)) destination.layers = {base};
  if (format.name == "CSV") format.default_options.emplace_back("GEOMETRY=AS_WKT");
  if (format.is_tiles) add_tile_options(format, zooms);
}

void check_text_files(std::vector<std::string> outputs, const std::vector<std::string>& files) {
  for (const std::string& file : files) {
    if (file.empty()) continue;
    if (is_among(file, outputs)) {
      throw UsageError(file == standard_output ? "two outputs cannot both go to standard output"
                                               : "'" + file + "' is named for two outputs");
    }
    outputs.push_back(file);
  }
}

}  // namespace

Plan make_plan(const Settings& settings, Destination points, const Source& source,
               std::vector<ShownLayer> shown) {
  Plan plan{std::move(shown), std::move(points), {}};
  name_layers(plan, settings, source);
  if (plan.points.format.name == "GPKG") make_room_for_fields(plan.points.format, source);
  if (!settings.leaders.empty()) {
    const std::string lone =
        source.layers().size() == 1 ? name_without_zoom(plan.points.layers[0], plan.shown[0].zoom) : "";
    plan_leaders(plan, settings.leaders, lone, settings.zoom);
  }
  check_text_files({plan.points.name, settings.leaders}, {settings.preview, settings.report});
  return plan;
}

}  // namespace spread::gis
