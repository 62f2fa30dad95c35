#include "io/write/outputs.hpp"

#include <algorithm>
#include <cmath>

#include "host/gdal_crs.hpp"
#include "io/layers/leader_layer.hpp"
#include "io/layers/reprojection.hpp"
#include "io/layers/schema.hpp"
#include "io/layers/spread_layer.hpp"
#include "io/write/postgres.hpp"
#include "map/preview/preview.hpp"
#include "map/text/text.hpp"
#include "support/passwords.hpp"

namespace spread::gis {
namespace {

OwnedSrs output_crs(const Settings& settings, const Format& format) {
  OwnedSrs wanted = settings.t_srs.empty() ? nullptr : parse_srs(settings.t_srs, "-t_srs");
  return format.always_wgs84 ? parse_srs("EPSG:4326", "-f") : std::move(wanted);
}

struct Copy {
  std::vector<std::string> arguments;  // of ogr2ogr
  std::size_t features = 0;
};

void copy_to(Target& target, StreamedDataset& view, const Copy& copy, Meter meter,
             std::vector<std::string>& warnings) {
  double count = 0;
  const auto watch = [&] {
    view.rethrow_failure();  // ogr2ogr may have gone on to the next layer
    target.watch(++count / static_cast<double>(copy.features + 1));
  };
  view.start_copy(watch);
  try {
    target.write(GDALDataset::ToHandle(&view), copy.arguments, meter, warnings);
  } catch (...) {
    view.rethrow_failure();
    throw;
  }
  view.rethrow_failure();
}

// The names of the target's layers of leaders that have a line to a feature of this layer.
std::vector<std::string> layers_leading_to(const Target& target, const std::string& name) {
  const std::string stored = OGR_L_GetName(target.existing_layer(name));
  const ErrorTrap quiet;
  std::vector<std::string> found;
  for (int i = 0; i < GDALDatasetGetLayerCount(target.dataset()); ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(target.dataset(), i);
    const std::string candidate = layer != nullptr ? OGR_L_GetName(layer) : "";
    // To open every table of a database would be slow, and could wait for a lock.
    if (lower_case(candidate).find("leaders") == std::string::npos || !holds_leaders(layer)) continue;
    const int field = find_field(layer, "spr_layer");
    bool leads = false;
    OGR_L_ResetReading(layer);
    for (OwnedFeature line; !leads && (line = OwnedFeature(OGR_L_GetNextFeature(layer)));)
      leads = same_word(OGR_F_GetFieldAsString(line.get(), field), stored);
    OGR_L_ResetReading(layer);
    if (leads || same_word(candidate, stored + "_leaders")) found.push_back(candidate);
  }
  return found;
}

}  // namespace

Outputs::Outputs(const Settings& settings, Format format, const Source& source, GDALDatasetH borrowed,
                 Meter meter)
    : settings_(settings),
      plan_(make_plan(settings, borrowed != nullptr ? GDALGetDescription(borrowed) : settings.destination,
                      std::move(format), source)),
      crs_(output_crs(settings, plan_.points.format)),
      points_(plan_.points, borrowed, settings, meter) {
  settle_layers(points_, plan_.points, source);
  if (settings.select) check_selection(source, *settings.select);
  for (std::size_t i = 0; i < source.layers().size(); ++i)
    check_crs(source.layers()[i], plan_.points.layers[i]);
  if (plan_.leaders)
    settle_layers(leaders_.emplace(*plan_.leaders, nullptr, settings, meter), *plan_.leaders, source);
  if (!settings.leaders.empty()) plan_.leader_layer = plan_.leaders.value_or(plan_.points).layers.back();
  preview_.prepare(settings.preview, settings.overwrite || settings.append);
  report_.prepare(settings.report == "-" ? "" : settings.report, settings.overwrite || settings.append);
}

// Only the open target can tell which of its layers a name stands for.
void Outputs::settle_layers(Target& target, Destination& destination, const Source& source) {
  for (std::string& layer : destination.layers) layer = target.stored_name(layer);
  if (destination.format.launders) plan_.protect_source(destination, source);
  std::vector<OGRLayerH> read;
  for (const SourceLayer& layer : source.layers()) read.push_back(layer.handle);
  for (const std::string& name : destination.layers) {
    OGRLayerH layer = is_postgres(target.dataset()) ? target.existing_layer(name) : nullptr;
    if (layer == nullptr) continue;
    if (same_database(target.dataset(), source.dataset()) &&
        would_change(target.dataset(), layer, source.dataset(), read)) {
      fail_on_source_layer(destination);
    }
    const std::vector<std::string> views = views_on(target.dataset(), layer);
    if (settings_.overwrite && !views.empty())
      warnings_.push_back("replacing " + in_quotes(name) + " drops the views on it: " + joined(views));
  }
  target.refuse_existing_layers();
}

void Outputs::protect_shapes(const ShapeSources& shapes) const {
  plan_.protect_shapes(shapes);
  const auto protect = [&](const Target& target, const Destination& destination) {
    for (const auto& [dataset, read] : shapes.origins) {
      for (const std::string& name : destination.layers) {
        OGRLayerH layer = is_postgres(target.dataset()) ? target.existing_layer(name) : nullptr;
        if (layer != nullptr && would_change(target.dataset(), layer, dataset, read))
          fail_on_shapes_layer(dataset, read);
      }
    }
  };
  protect(points_, plan_.points);
  if (leaders_ && plan_.leaders) protect(*leaders_, *plan_.leaders);
}

Presentation Outputs::presentation() const {
  const Format& format = plan_.points.format;
  Presentation presentation;
  presentation.select = settings_.select;
  presentation.crs = crs_.get();
  presentation.crs_is_optional = settings_.t_srs.empty();
  presentation.wraps_longitude = format.always_wgs84;
  presentation.skip_failures = settings_.skip_failures;
  presentation.for_dbf = format.name == "ESRI Shapefile";
  presentation.geometry_as_columns = format.needs_geometry_columns;
  presentation.needs_geometry = format.needs_geometry;
  presentation.decimals = format.decimals;
  return presentation;
}

void Outputs::check_crs(const SourceLayer& layer, const std::string& name) {
  if (OGR_L_GetGeomType(layer.handle) == wkbNone) return;
  const Reprojection reprojection(layer.crs, presentation(), layer.name);
  drift_.reprojected = drift_.reprojected || reprojection.transforms();
  // A whole step covers both axes, and a map that is drawn smaller than true.
  if (const auto decimals = plan_.points.format.decimals) {
    drift_.rounding =
        std::max(drift_.rounding, crs_of(reprojection.crs()).unit() / std::pow(10.0, *decimals));
  }
  OGRLayerH existing = settings_.append ? points_.existing_layer(name) : nullptr;
  if (existing == nullptr) return;
  const Crs theirs = crs_of(OGR_L_GetSpatialRef(existing));
  const Crs ours = crs_of(reprojection.crs());
  drift_.rounding = std::max(drift_.rounding, ours.unit() * resolution_of(existing));
  if (theirs.is_located() && ours.is_located() && theirs != ours) {
    throw std::invalid_argument("cannot append " + in_quotes(layer.name) + " in " + ours.name() +
                                " to a layer in " + theirs.name() + ": pass -t_srs");
  }
}

void Outputs::write(Spreading& spreading, Meter meter) {
  Stopwatch stopwatch;
  Report& report = spreading.report;
  protect_shapes(spreading.shapes);
  report.warnings.insert(report.warnings.end(), warnings_.begin(), warnings_.end());
  if (plan_.points.format.snaps_to_grid) {
    report.warnings.push_back(
        plan_.points.format.name +
        " snaps coordinates to a grid, which may shift a point past its radius or the spacing");
  }
  if (plan_.points.as_folder && points_.stage())
    report.notes.push_back("'" + plan_.points.name + "' is a folder, with a file for each layer");
  const double points_share = settings_.leaders.empty() ? 0.9 : 0.5;
  write_points(spreading, meter.part(0, points_share));
  if (!settings_.leaders.empty()) write_leaders(spreading, meter.part(points_share, 0.9));
  points_.finish(report.warnings);
  if (leaders_) leaders_->finish(report.warnings);
  for (std::vector<std::string>* lines : {&report.notes, &report.warnings}) {
    for (std::string& line : *lines) line = without_passwords(line, names_given(settings_));
  }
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

// What the output held before may no longer fit the layer that is written.
void Outputs::warn_of_leftovers(const std::string& name, OGRLayerH written,
                                std::vector<std::string>& warnings) {
  if (settings_.overwrite && points_.existing_layer(name) != nullptr) {
    for (const std::string& leaders : layers_leading_to(points_, name)) {
      const std::string warning = in_quotes(leaders) + " is kept, but leads to the earlier positions";
      if (!has_word(plan_.points.layers, leaders) && !has_word(warnings, warning))
        warnings.push_back(warning);
    }
  }
  OGRLayerH existing = settings_.append ? points_.existing_layer(name) : nullptr;
  if (existing == nullptr) return;
  std::vector<std::string> lost = field_names(written);
  std::erase_if(lost,
                [kept = field_names(existing)](const std::string& field) { return has_word(kept, field); });
  if (!lost.empty())
    warnings.push_back("-append adds no fields, and the layer " + in_quotes(name) + " lacks " + joined(lost));
}

void Outputs::write_points(Spreading& spreading, Meter meter) {
  StreamedDataset view(spreading.source->dataset());
  add_spread_layers(view, spreading, presentation(), plan_.points.layers);
  Copy copy;
  for (const LayerIndex& index : spreading.indexes) {
    copy.features += index.fid.size();
    const std::string& name = plan_.points.layers[index.source_layer];
    warn_of_leftovers(name,
                      GDALDatasetGetLayer(GDALDataset::ToHandle(&view), static_cast<int>(index.source_layer)),
                      spreading.report.warnings);
  }
  if (view.GetLayerCount() == 1 || !settings_.layer_name.empty())
    copy.arguments = {"-nln", plan_.points.layers[0]};
  if (settings_.preserve_fid) copy.arguments.emplace_back("-preserve_fid");
  copy_to(points_, view, copy, meter, spreading.report.warnings);
}

void Outputs::write_leaders(Spreading& spreading, Meter meter) {
  Meter waiting = meter.part(0, 0);
  std::vector<WrittenLayer> written;
  for (const LayerIndex& index : spreading.indexes) {
    const std::string& name = plan_.points.layers[index.source_layer];
    written.push_back(read_back(points_.read_back(name), name, waiting));
  }
  StreamedDataset view(nullptr);
  view.add(make_leader_layer(plan_.leader_layer, spreading, written, presentation(), waiting));
  copy_to(leaders_ ? *leaders_ : points_, view, {{}, spreading.report.figures.moved}, meter,
          spreading.report.warnings);
}

void Outputs::publish(Meter meter) {
  std::vector<std::string> claimed;
  const auto check = [&](const std::optional<Stage>& stage, bool may_replace) {
    if (!stage) return;
    for (const std::string& file : stage->displaced()) {
      plan_.protect_inputs(file);
      if (!may_replace && size_of(file) > 0) fail_on_existing(file);
    }
    for (const std::string& file : stage->final_names()) {
      if (std::find(claimed.begin(), claimed.end(), file) != claimed.end()) {
        throw UsageError("'" + file + "' is needed for two outputs");
      }
      claimed.push_back(file);
    }
  };
  if (!points_.is_printed()) check(points_.stage(), settings_.overwrite);
  if (leaders_ && !leaders_->is_printed()) check(leaders_->stage(), settings_.overwrite);
  check(preview_.stage, settings_.overwrite || settings_.append);
  check(report_.stage, settings_.overwrite || settings_.append);
  meter.report(1);

  if (!preview_.to_print.empty()) print_bytes(preview_.to_print);
  const bool leaders_first = leaders_ && leaders_->is_published_first() && !points_.is_published_first();
  if (leaders_first) leaders_->publish();
  points_.publish();
  if (leaders_ && !leaders_first) leaders_->publish();
  if (preview_.stage) preview_.stage->publish();
  if (report_.stage) report_.stage->publish();
}

void Outputs::TextFile::prepare(const std::string& file, bool may_replace) {
  name = file;
  if (name.empty() || name == standard_output || !can_be_staged(name)) return;
  if (is_folder(name)) throw std::runtime_error("'" + name + "' is a folder");
  if (!may_replace && size_of(name) > 0) fail_on_existing(name);
  stage.emplace(name);
}

void Outputs::TextFile::write(const std::string& text) {
  if (name == standard_output) {
    to_print = text;
    return;
  }
  try {
    write_file(stage ? stage->path() : name, text);
  } catch (const std::runtime_error&) {
    fail_on_file("write", name);  // by the name that the user knows
  }
  if (stage) stage->finish();
}

}  // namespace spread::gis
