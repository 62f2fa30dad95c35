#include "io/write/outputs.hpp"

#include <algorithm>
#include <cmath>

#include "host/gdal_crs.hpp"
#include "io/layers/leader_layer.hpp"
#include "io/layers/reprojection.hpp"
#include "io/layers/schema.hpp"
#include "io/layers/spread_layer.hpp"
#include "io/write/leftovers.hpp"
#include "io/write/tiles.hpp"
#include "map/preview/preview.hpp"
#include "map/text/text.hpp"
#include "support/passwords.hpp"

namespace spread::gis {
namespace {

OwnedSrs output_crs(const Settings& settings, const Format& format) {
  OwnedSrs wanted = settings.t_srs.empty() ? nullptr : parse_srs(settings.t_srs, "-t_srs");
  if (format.is_tiles && settings.zoom) return parse_srs("EPSG:3857", "-zoom");
  return format.always_wgs84 ? parse_srs("EPSG:4326", "-f") : std::move(wanted);
}

Presentation presentation_for(const Format& format, const Settings& settings, OGRSpatialReferenceH crs) {
  Presentation presentation;
  presentation.select = settings.select;
  if (settings.no_fields) presentation.possible_fields = format.fixed_fields;
  presentation.crs = crs;
  presentation.crs_is_optional = settings.t_srs.empty();
  presentation.wraps_longitude = format.always_wgs84;
  presentation.skip_failures = settings.skip_failures;
  presentation.for_dbf = format.name == "ESRI Shapefile";
  presentation.geometry_as_columns = format.needs_geometry_columns;
  presentation.needs_geometry = format.needs_geometry;
  presentation.omits_hidden = format.is_tiles;
  presentation.decimals = format.decimals;
  if (format.is_tiles && settings.zoom) presentation.tile_extent = tile_extent(format);
  return presentation;
}

// Throws, or returns warnings.
std::vector<std::string> check_format(const Format& format, const Settings& settings) {
  if (format.fixed_fields && !settings.no_fields && !settings.skip_failures)
    throw std::invalid_argument(format.name +
                                " has no room for fields: pass -no_fields to write only the points");
  if (format.is_tiles) return tile_warnings(format, settings.zoom);
  std::vector<std::string> warnings;
  if (format.snaps_to_grid) {
    warnings.push_back(
        format.name + " snaps coordinates to a grid, which may shift a point past its radius or the spacing");
  }
  if (settings.no_fields && settings.if_crowded == IfCrowded::hide)
    warnings.emplace_back("hidden points are written at home, and under -no_fields nothing tells them apart");
  return warnings;
}

// The arguments of ogr2ogr for a layer that is copied on its own.
std::vector<std::string> arguments_for(const Format& format, const std::string& name,
                                       std::optional<int> zoom) {
  std::vector<std::string> arguments;
  if (format.is_tiles && zoom) arguments = arguments_for_zoom(format, name_without_zoom(name, zoom), *zoom);
  arguments.insert(arguments.end(), {"-nln", name});
  return arguments;
}

}  // namespace

Outputs::Outputs(const Settings& settings, Plan plan, const Source& source, GDALDatasetH borrowed,
                 Meter meter)
    : settings_(settings),
      plan_(std::move(plan)),
      inputs_(source, settings.within, settings.avoid),
      crs_(output_crs(settings, plan_.points.format)),
      presentation_(presentation_for(plan_.points.format, settings, crs_.get())),
      warnings_(check_format(plan_.points.format, settings)) {
  inputs_.protect_from(plan_.points);
  if (plan_.leaders) inputs_.protect_from(*plan_.leaders);
  inputs_.protect_from_file(settings.preview);
  inputs_.protect_from_file(settings.report);
  open(points_, plan_.points, borrowed, meter);
  if (settings.select) check_selection(source, *settings.select);
  drift_.tile_extent = presentation_.tile_extent;
  for (std::size_t i = 0; i < plan_.shown.size(); ++i)
    check_crs(source.layers()[plan_.shown[i].source_layer], plan_.points.layers[i]);
  if (plan_.leaders) open(leaders_, *plan_.leaders, nullptr, meter);
  preview_.prepare(settings.preview, settings.overwrite || settings.append);
  report_.prepare(settings.report == standard_output ? "" : settings.report,
                  settings.overwrite || settings.append);
}

void Outputs::open(std::optional<Target>& target, Destination& destination, GDALDatasetH borrowed,
                   Meter meter) {
  const Settings& s = settings_;
  target.emplace(destination, borrowed, WriteMode{s.overwrite, s.update, s.append, s.skip_failures}, meter);
  for (std::string& layer : destination.layers) layer = target->stored_name(layer);
  inputs_.protect_from(*target);
  target->refuse_existing_layers();
  if (s.overwrite) warn_of_replacing(*target, warnings_);
}

void Outputs::protect_shapes(const ShapeSources& shapes) const {
  protect_shapes_from(*points_, shapes);
  if (leaders_) protect_shapes_from(*leaders_, shapes);
}

void Outputs::check_crs(const SourceLayer& layer, const std::string& name) {
  if (OGR_L_GetGeomType(layer.handle) == wkbNone) return;
  const Reprojection reprojection(layer.crs, presentation_, layer.name);
  drift_.reprojected = drift_.reprojected || reprojection.transforms();
  OGRLayerH existing = settings_.append ? points_->existing_layer(name) : nullptr;
  if (existing == nullptr && !presentation_.decimals) return;
  const Crs ours = crs_of(reprojection.crs());
  // A whole step covers both axes, and a map that is drawn smaller than true.
  if (presentation_.decimals)
    drift_.rounding = std::max(drift_.rounding, ours.unit() / std::pow(10.0, *presentation_.decimals));
  if (existing == nullptr) return;
  drift_.rounding = std::max(drift_.rounding, ours.unit() * resolution_of(existing));
  const Crs theirs = crs_of(OGR_L_GetSpatialRef(existing));
  if (theirs.is_located() && ours.is_located() && theirs != ours) {
    throw std::invalid_argument("cannot append " + in_quotes(layer.name) + " in " + ours.name() +
                                " to a layer in " + theirs.name() + ": pass -t_srs");
  }
}

void Outputs::write(Spreading& spreading, Meter meter) {
  Stopwatch stopwatch;
  Report& report = spreading.report;
  report.warnings.insert(report.warnings.end(), warnings_.begin(), warnings_.end());
  for (const Target* target : {&*points_, leaders_ ? &*leaders_ : nullptr}) {
    if (target != nullptr && target->destination().as_folder && target->stage())
      report.notes.push_back("'" + target->destination().name + "' is a folder, with a file for each layer");
  }
  // GDAL encodes tiles when it closes them, and tells nothing of its progress.
  const double copying = plan_.points.format.is_tiles ? 0.7 : 0.9;
  const double points_share = plan_.leader_layers == 0 ? copying : 0.55 * copying;
  write_points(spreading, meter.part(0, points_share));
  if (plan_.leader_layers > 0) write_leaders(spreading, meter.part(points_share, copying));
  points_->finish(report.warnings);
  if (leaders_) leaders_->finish(report.warnings);
  write_texts(spreading, stopwatch, meter.part(0.9, 1));
}

void Outputs::write_points(Spreading& spreading, Meter meter) {
  const Format& format = plan_.points.format;
  std::vector<ShownLayer> layers = plan_.shown;
  for (std::size_t i = 0; i < layers.size(); ++i) layers[i].name = plan_.points.layers[i];
  // Each zoom of tiles has options of its own. Other layers go together, with the relationships between them.
  const std::size_t at_once = format.is_tiles ? 1 : layers.size();
  for (std::size_t first = 0; first < layers.size(); first += at_once) {
    const std::span<const ShownLayer> batch(&layers[first], at_once);
    StreamedDataset view(spreading.source->dataset());
    const std::size_t features = add_spread_layers(view, spreading, presentation_, batch);
    for (OGRLayerH layer : layers_of(GDALDataset::ToHandle(&view))) {
      if (settings_.append) warn_of_appending(*points_, layer, spreading.report.warnings);
    }
    std::vector<std::string> arguments;
    if (at_once == 1) arguments = arguments_for(format, batch[0].name, batch[0].zoom);
    // In tiles, its id is all that ties a feature to itself in the next tile or zoom.
    if (settings_.preserve_fid || format.is_tiles) arguments.emplace_back("-preserve_fid");
    const double share = 1.0 / layers.size();
    points_->write(view, arguments, features, meter.part(first * share, (first + at_once) * share),
                   spreading.report.warnings);
  }
}

void Outputs::write_leaders(Spreading& spreading, Meter meter) {
  Target& target = leaders_ ? *leaders_ : *points_;
  const std::vector<std::string>& names = target.destination().layers;
  const std::vector<std::optional<int>> zooms = each_zoom(settings_.zoom);
  for (std::size_t z = 0; z < zooms.size(); ++z) {
    const Meter part = meter.part(1.0 * z / zooms.size(), (z + 1.0) / zooms.size());
    Meter waiting = part.part(0, 0);
    std::vector<WrittenLayer> written;
    for (const LayerIndex& index : spreading.indexes) {
      const auto is_it = [&](const ShownLayer& layer) {
        return layer.source_layer == index.source_layer && layer.zoom == zooms[z];
      };
      const std::string& name =
          plan_.points
              .layers[std::find_if(plan_.shown.begin(), plan_.shown.end(), is_it) - plan_.shown.begin()];
      written.push_back(plan_.points.format.is_tiles
                            ? WrittenLayer{name_without_zoom(name, zooms[z]), {}, true}
                            : read_back(points_->read_back(name), name, waiting));
    }
    const std::string& name = names[names.size() - zooms.size() + z];
    const Arrangement& arrangement = spreading.arrangement_at(zooms[z]);
    StreamedDataset view(nullptr);
    view.add(make_leader_layer(name, spreading, arrangement, written, presentation_, waiting));
    target.write(view, arguments_for(target.destination().format, name, zooms[z]),
                 arrangement.placement.figures.moved, part, spreading.report.warnings);
  }
}

void Outputs::write_texts(Spreading& spreading, Stopwatch& stopwatch, Meter meter) {
  Report& report = spreading.report;
  for (std::vector<std::string>* lines : {&report.notes, &report.warnings}) {
    for (std::string& line : *lines) line = without_passwords(line, names_given(settings_));
  }
  if (preview_.is_wanted()) {
    const Arrangement& last = spreading.arrangements.back();
    std::string svg;
    run_controlled(settings_.threads, meter.as_progress(), [&](Control control) {
      svg = preview_svg(last.prepared.request, last.placement, summary_text(report), control);
    });
    preview_.write(svg);
  }
  report.seconds.write = stopwatch.lap();
  if (report_.is_wanted()) report_.write(report_json(report));
}

void Outputs::publish(Meter meter) {
  std::vector<std::string> claimed;
  const auto check = [&](const std::optional<Stage>& stage, bool may_replace) {
    if (!stage) return;
    for (const std::string& file : stage->displaced()) {
      inputs_.protect_from_file(file);
      if (!may_replace && size_of(file) > 0) fail_on_existing(file);
    }
    for (const std::string& file : stage->final_names()) {
      if (std::find(claimed.begin(), claimed.end(), file) != claimed.end()) {
        throw UsageError("'" + file + "' is needed for two outputs");
      }
      claimed.push_back(file);
    }
  };
  std::vector<Target*> targets{&*points_};
  if (leaders_) targets.push_back(&*leaders_);
  for (const Target* target : targets) {
    if (!target->is_printed()) check(target->stage(), settings_.overwrite);
  }
  check(preview_.stage(), settings_.overwrite || settings_.append);
  check(report_.stage(), settings_.overwrite || settings_.append);
  meter.report(1);

  // What is likeliest to fail comes first.
  if (!preview_.stage()) preview_.publish();
  std::stable_partition(targets.begin(), targets.end(),
                        [](const Target* target) { return target->is_published_first(); });
  for (Target* target : targets) target->publish();
  if (preview_.stage()) preview_.publish();
  report_.publish();
}

std::vector<std::string> names_given(const Settings& settings) {
  std::vector<std::string> names{settings.source, settings.destination, settings.leaders, settings.preview,
                                 settings.report};
  for (const auto* list : {&settings.layers, &settings.within, &settings.avoid, &settings.open_options,
                           &settings.dataset_options, &settings.layer_options}) {
    names.insert(names.end(), list->begin(), list->end());
  }
  return names;
}

}  // namespace spread::gis
