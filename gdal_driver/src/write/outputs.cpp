#include "write/outputs.hpp"

#include <algorithm>
#include <cmath>

#include "layers/leader_layer.hpp"
#include "layers/reprojection.hpp"
#include "layers/schema.hpp"
#include "layers/spread_layer.hpp"
#include "preview/preview.hpp"
#include "project/crs.hpp"
#include "support/text.hpp"

namespace spread::gis {
namespace {

bool is_among(const std::string& file, const std::vector<std::string>& files) {
  return std::any_of(files.begin(), files.end(), [&](auto& other) { return same_file(file, other); });
}

[[noreturn]] void fail_on_input(const std::string& file) {
  throw std::runtime_error("'" + file +
                           "' is read by this run, and a source is never changed: name another output");
}

Format leader_format(const std::string& name) {
  Format format = choose_format("", name, {});
  if (format.name == "CSV") format = choose_format("CSV", name, {"GEOMETRY=AS_WKT"});
  return format;
}

}  // namespace

Outputs::Outputs(const Settings& settings, Format format, const Source& source, GDALDatasetH borrowed,
                 Meter meter)
    : settings_(settings),
      format_(std::move(format)),
      destination_(borrowed != nullptr ? GDALGetDescription(borrowed) : settings.destination),
      t_srs_(settings.t_srs.empty() ? nullptr : parse_srs(settings.t_srs, "-t_srs")),
      wgs84_(OSRNewSpatialReference(SRS_WKT_WGS84_LAT_LONG)),
      leaders_share_destination_(!settings.leaders.empty() && same_file(settings.leaders, destination_)) {
  OSRSetAxisMappingStrategy(wgs84_.get(), OAMS_TRADITIONAL_GIS_ORDER);
  if (settings.select) check_selection(source, *settings.select);
  for (const SourceLayer& layer : source.layers()) {
    if (OGR_L_GetGeomType(layer.handle) == wkbNone) continue;
    const Reprojection reprojection(layer.crs, presentation_for(format_), layer.name);
    // A whole step covers both axes, and a map that is drawn smaller than true.
    if (format_.decimals) {
      rounding_ = std::max(rounding_, Crs(reprojection.crs()).unit() / std::pow(10.0, *format_.decimals));
    }
  }
  name_layers(source);
  check_names(source);

  std::vector<std::string> layers = layer_names_;
  if (leaders_share_destination_) layers.push_back(leader_layer_);
  points_.emplace(destination_, format_, borrowed, settings, layers, meter);
  check_layers(source);
  if (!settings.leaders.empty() && !leaders_share_destination_) {
    leaders_.emplace(settings.leaders, leader_format(settings.leaders), nullptr, settings,
                     std::vector{leader_layer_}, meter);
  }
  preview_.prepare(settings.preview, settings.overwrite || settings.append);
  report_.prepare(settings.report == "-" ? "" : settings.report, settings.overwrite || settings.append);
}

Presentation Outputs::presentation_for(const Format& format) const {
  Presentation presentation;
  presentation.select = settings_.select;
  presentation.crs = format.always_wgs84 ? wgs84_.get() : t_srs_.get();
  presentation.crs_is_optional = !t_srs_;
  presentation.skip_failures = settings_.skip_failures;
  presentation.for_dbf = format.name == "ESRI Shapefile";
  presentation.geometry_as_columns = format.needs_geometry_columns;
  presentation.decimals = format.decimals;
  return presentation;
}

void Outputs::name_layers(const Source& source) {
  for (const SourceLayer& layer : source.layers()) {
    layer_names_.push_back(settings_.layer_name.empty() ? layer.name : settings_.layer_name);
  }
  const bool one_name = !settings_.layer_name.empty();
  if (layer_names_.size() > 1 && (one_name ? !settings_.append : format_.holds_one_layer)) {
    std::vector<std::string> names;
    for (const SourceLayer& layer : source.layers()) names.push_back(layer.name);
    throw std::invalid_argument((one_name ? "-nln names" : format_.name + " holds") +
                                " one layer, but the source has " + joined(names) + ": name one after it" +
                                (one_name ? ", or merge them with -append" : ""));
  }
  // Such a file's layer has the file's name.
  const bool single_file =
      format_.file_per_layer && !extension_of(destination_).empty() && !is_folder(destination_);
  if (single_file && !format_.is_container && layer_names_.size() == 1 &&
      !(one_name && settings_.update && !settings_.append)) {
    layer_names_[0] = stem_of(destination_);
  }
  leader_layer_ = stem_of(settings_.leaders);
  if (leaders_share_destination_ || extension_of(settings_.leaders) == "gpkg") {
    leader_layer_ = layer_names_.size() == 1 ? layer_names_[0] + "_leaders" : "leaders";
  }
}

void Outputs::check_names(const Source& source) const {
  if (leaders_share_destination_ && !format_.is_container && driver_of_connection(destination_) == nullptr) {
    throw UsageError(
        "-leaders can share the output only if that is a GeoPackage or the like: name another file");
  }
  std::vector<std::string> files{destination_};
  for (const std::string& file :
       {leaders_share_destination_ ? "" : settings_.leaders, settings_.preview, settings_.report}) {
    if (file.empty() || file == "-") continue;
    if (is_among(file, files)) throw UsageError("'" + file + "' is named for two outputs");
    if (is_among(file, source.opened().files) && (file != settings_.leaders || extension_of(file) != "gpkg"))
      fail_on_input(file);
    files.push_back(file);
  }
  const auto is_read = [&](const std::string& layer) { return source.reads(layer); };
  if (!settings_.leaders.empty() &&
      (leaders_share_destination_ || is_among(settings_.leaders, source.opened().files)) &&
      std::any_of(layer_names_.begin(), layer_names_.end(),
                  [&](auto& name) { return same_word(name, leader_layer_); })) {
    throw std::invalid_argument(
        "the source's layer " + in_quotes(leader_layer_) +
        " has the name that the leaders need: " + "name the layers to spread after the source");
  }
  if (!is_among(destination_, source.opened().files)) return;
  if (!format_.is_container && !is_folder(destination_) && driver_of_connection(destination_) == nullptr) {
    fail_on_input(destination_);
  }
  if (std::any_of(layer_names_.begin(), layer_names_.end(), is_read)) {
    throw std::runtime_error("a source layer is never changed: to add a layer to '" + destination_ +
                             "', pass -update and -nln with a new name");
  }
}

// What ogr2ogr would append in silence.
void Outputs::check_layers(const Source& source) const {
  for (std::size_t i = 0; i < layer_names_.size() && settings_.append; ++i) {
    OGRLayerH existing = points_->existing_layer(layer_names_[i]);
    const SourceLayer& layer = source.layers()[i];
    if (existing == nullptr || OGR_L_GetGeomType(layer.handle) == wkbNone) continue;
    const Crs theirs(OGR_L_GetSpatialRef(existing));
    const Crs ours(Reprojection(layer.crs, presentation_for(format_), layer.name).crs());
    if (theirs.is_located() && ours.is_located() && theirs != ours) {
      throw std::invalid_argument("cannot append " + in_quotes(layer.name) + " in " + ours.name() +
                                  " to a layer in " + theirs.name() + ": pass -t_srs");
    }
  }
}

void Outputs::write(Spreading& spreading, Meter meter) {
  Stopwatch stopwatch;
  Report& report = spreading.report;
  if (format_.snaps_to_grid) {
    report.warnings.push_back(
        format_.name +
        " snaps coordinates to a grid, which may shift a point past its radius or the spacing");
  }
  const double points_share = settings_.leaders.empty() ? 0.9 : 0.5;
  write_points(spreading, meter.part(0, points_share));
  if (!settings_.leaders.empty()) write_leaders(spreading, meter.part(points_share, 0.9));
  points_->finish(report.warnings);
  if (leaders_) leaders_->finish(report.warnings);
  if (!preview_.name.empty()) {
    std::string svg;
    run_controlled(settings_.threads, meter.part(0.9, 1).as_progress(), [&](Control control) {
      svg = preview_svg(spreading.prepared.request, spreading.placement, summary_text(report), control);
    });
    preview_.write(svg);
  }
  report.seconds.write = stopwatch.lap();
  if (!report_.name.empty()) report_.write(report_json(report));
}

void Outputs::stream(StreamedDataset& view, Target& target, std::vector<std::string> arguments,
                     double features, bool read_ahead, Meter meter, std::vector<std::string>& warnings) {
  double count = 0;
  const auto watch = [&] {
    view.rethrow_failure();  // ogr2ogr may have gone on to the next layer
    target.watch(++count / (features + 1));
  };
  view.start_copy(watch, read_ahead);
  try {
    target.write(GDALDataset::ToHandle(&view), std::move(arguments), meter, warnings);
  } catch (...) {
    view.rethrow_failure();
    throw;
  }
  view.rethrow_failure();
}

void Outputs::write_points(Spreading& spreading, Meter meter) {
  StreamedDataset view(spreading.source->dataset());
  add_spread_layers(view, spreading, presentation_for(format_));
  double features = 0;
  for (const LayerIndex& index : spreading.indexes) {
    features += static_cast<double>(index.fid.size());
    const std::string& name = layer_names_[index.source_layer];
    OGRLayerH existing = settings_.append ? points_->existing_layer(name) : nullptr;
    if (existing == nullptr || find_field(existing, "spr_status") >= 0) continue;
    spreading.report.warnings.push_back("the layer " + in_quotes(name) +
                                        " has no spr_ fields, and -append adds none");
  }
  std::vector<std::string> arguments;
  if (layer_names_.size() == 1 || !settings_.layer_name.empty()) arguments = {"-nln", layer_names_[0]};
  if (settings_.preserve_fid) arguments.emplace_back("-preserve_fid");
  // A borrowed source may be the destination, or tied to its thread; so are PROJ's objects.
  const bool read_ahead = settings_.threads != 1 && spreading.source->opened().dataset &&
                          presentation_for(format_).crs == nullptr;
  stream(view, *points_, arguments, features, read_ahead, meter, spreading.report.warnings);
}

void Outputs::write_leaders(Spreading& spreading, Meter meter) {
  std::vector<WrittenLayer> written;
  for (const LayerIndex& index : spreading.indexes) {
    const std::string& name = layer_names_[index.source_layer];
    written.push_back(read_back(points_->read_back(name, name == layer_names_[0]), name, meter));
  }
  Target& target = leaders_ ? *leaders_ : *points_;
  StreamedDataset view(nullptr);
  view.add(make_leader_layer(leader_layer_, spreading, written, presentation_for(format_), meter));
  stream(view, target, {}, static_cast<double>(spreading.report.figures.moved), false, meter,
         spreading.report.warnings);
}

void Outputs::check_displaced(Stage* stage, bool may_replace, const Spreading& spreading) const {
  if (stage == nullptr) return;
  for (const std::string& file : stage->displaced()) {
    if (is_among(file, spreading.source->opened().files) || is_among(file, spreading.shapes.files))
      fail_on_input(file);
    if (!may_replace && size_of(file) > 0) fail_on_existing(file);
  }
}

void Outputs::publish(const Spreading& spreading, Meter meter) {
  check_displaced(points_->stage(), settings_.overwrite, spreading);
  if (leaders_) check_displaced(leaders_->stage(), settings_.overwrite, spreading);
  for (TextFile* file : {&preview_, &report_}) {
    if (file->stage) check_displaced(&*file->stage, settings_.overwrite || settings_.append, spreading);
  }
  meter.report(1);
  points_->publish();
  if (leaders_) leaders_->publish();
  for (TextFile* file : {&preview_, &report_}) {
    if (file->stage) file->stage->publish();
  }
}

void Outputs::TextFile::prepare(const std::string& file, bool may_replace) {
  name = file;
  if (name.empty() || !can_be_staged(name)) return;
  if (is_folder(name)) throw std::runtime_error("'" + name + "' is a folder");
  if (!may_replace && size_of(name) > 0) fail_on_existing(name);
  stage.emplace(name);
}

void Outputs::TextFile::write(const std::string& text) const {
  write_file(stage ? stage->path() : name, text);
  if (stage) stage->finish();
}

}  // namespace spread::gis
