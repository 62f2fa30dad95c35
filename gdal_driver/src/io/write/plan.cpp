#include "io/write/plan.hpp"

#include <algorithm>

#include "io/write/postgres.hpp"
#include "io/write/stage.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

bool is_among(const std::string& file, const std::vector<std::string>& files) {
  return std::any_of(files.begin(), files.end(), [&](auto& other) { return same_file(file, other); });
}

bool names_one_file(const Destination& destination) {
  return destination.format.file_per_layer && !destination.format.is_container &&
         !extension_of(destination.name).empty() && !is_folder(destination.name);
}

std::vector<std::string> layer_names(const Settings& settings, const Destination& points,
                                     const Source& source) {
  std::vector<std::string> names;
  for (const SourceLayer& layer : source.layers()) names.push_back(layer.name);
  const bool named = !settings.layer_name.empty();
  if (names.size() > 1 && (named ? !settings.append : points.format.holds_one_layer)) {
    throw std::invalid_argument((named ? "-nln names" : points.format.name + " holds") +
                                " one layer, but the source has " + joined(names) + ": name one after it" +
                                (named ? ", or merge them with -append" : ""));
  }
  if (named) names.assign(names.size(), settings.layer_name);
  // A shapefile's layer has the file's name, and -update -nln puts another beside it.
  if (names_one_file(points) && (named ? !settings.update || settings.append : names.size() == 1)) {
    names.assign(names.size(), stem_of(points.name));
  }
  return names;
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

void plan_leaders(Plan& plan, const std::string& name) {
  std::vector<std::string>& layers = plan.points.layers;
  const bool shared = same_file(name, plan.points.name) ||
                      (plan.points.format.name == "PostgreSQL" && same_connection(name, plan.points.name));
  const Format format = shared ? plan.points.format : choose_format("", name, {});
  if (shared && !format.is_container) {
    throw UsageError(
        "-leaders can share the output only if that is a GeoPackage or the like: name another file");
  }
  plan.leader_layer = layers.size() == 1 ? layers[0] + "_leaders" : "leaders";
  if (!format.is_container && !extension_of(name).empty()) plan.leader_layer = stem_of(name);
  if (!shared) {
    plan.leaders = {name, format, {plan.leader_layer}};
    if (format.name == "CSV") plan.leaders->format.default_options.emplace_back("GEOMETRY=AS_WKT");
    return;
  }
  if (has_word(layers, plan.leader_layer)) {
    throw std::invalid_argument(
        "the source has a layer " + in_quotes(plan.leader_layer) +
        ", which is the name for the leaders: list the layers to write after the source");
  }
  layers.push_back(plan.leader_layer);
}

// The report and the preview.
void check_text_files(const Plan& plan, const Settings& settings) {
  std::vector<std::string> outputs{plan.points.name, settings.leaders};
  for (const std::string& file : {settings.preview, settings.report}) {
    if (file.empty()) continue;
    if (is_among(file, outputs)) {
      throw UsageError(file == standard_output ? "two outputs cannot both go to standard output"
                                               : "'" + file + "' is named for two outputs");
    }
    if (file != standard_output) plan.protect_inputs(file);
    outputs.push_back(file);
  }
}

}  // namespace

std::vector<std::string> names_given(const Settings& settings) {
  std::vector<std::string> names{settings.source, settings.destination, settings.leaders, settings.preview,
                                 settings.report};
  for (const auto* list : {&settings.layers, &settings.within, &settings.avoid, &settings.open_options,
                           &settings.dataset_options, &settings.layer_options}) {
    names.insert(names.end(), list->begin(), list->end());
  }
  return names;
}

void fail_on_source_layer(const Destination& destination) {
  throw std::runtime_error("a source layer is never changed: to add a layer to '" + destination.name +
                           "', pass -update and -nln with a new name");
}

void fail_on_shapes_layer(const std::string& dataset, const std::string& layer) {
  throw std::runtime_error("the layer " + in_quotes(layer) + " of '" + dataset +
                           "' is read by -within or -avoid, and a source is never changed: pass -nln with a "
                           "new name, or pick the shapes with 'FILE|layername=NAME'");
}

void Plan::protect_source(const Destination& destination, const Source& source) const {
  if (destination.name == standard_output || destination.format.name == "PostgreSQL") return;
  if (destination.format.is_container) {
    const auto is_read = [&](const std::string& layer) { return source.reads(layer); };
    if (is_among(destination.name, source.opened().files) &&
        std::any_of(destination.layers.begin(), destination.layers.end(), is_read)) {
      fail_on_source_layer(destination);
    }
    return;
  }
  std::vector<std::string> files;
  for (const std::string& layer : destination.layers)
    files.push_back(destination.format.file_of_layer(destination.name, layer));
  if (!is_folder(destination.name)) files = {destination.name};
  for (const std::string& file : files) {
    for (const std::string& part : with_companions(file)) protect_inputs(part);
  }
}

void Plan::protect_inputs(const std::string& file) const {
  if (!is_among(file, inputs)) return;
  throw std::runtime_error("'" + file +
                           "' is read by this run, and a source is never changed: name another output");
}

void Plan::protect_shapes(const ShapeSources& shapes) const {
  for (const auto& [file, layer] : shapes.origins) {
    for (const Destination* destination : {&points, leaders ? &*leaders : &points}) {
      if (destination->format.name == "PostgreSQL") continue;
      if (same_file(file, destination->name) && has_word(destination->layers, layer))
        fail_on_shapes_layer(file, layer);
    }
  }
}

Plan make_plan(const Settings& settings, const std::string& destination, Format format,
               const Source& source) {
  Plan plan{{destination, std::move(format), {}}, {}, "", source.opened().files};
  for (const auto* names : {&settings.within, &settings.avoid}) {
    for (const std::string& name : *names) {
      for (const std::string& file : with_companions(dataset_of_shapes(name))) plan.inputs.push_back(file);
    }
  }
  plan.points.layers = layer_names(settings, plan.points, source);
  plan.points.as_folder =
      names_one_file(plan.points) && source.layers().size() > 1 && settings.layer_name.empty();
  if (plan.points.format.name == "GPKG") make_room_for_fields(plan.points.format, source);
  if (!settings.leaders.empty()) plan_leaders(plan, settings.leaders);

  plan.protect_source(plan.points, source);
  if (plan.leaders) plan.protect_source(*plan.leaders, source);
  check_text_files(plan, settings);
  return plan;
}

}  // namespace spread::gis
