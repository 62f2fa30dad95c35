#include "io/read/source.hpp"

#include <cpl_string.h>

#include <algorithm>

#include "host/gdal_crs.hpp"
#include "io/read/views.hpp"
#include "io/read/where.hpp"
#include "io/tables/line_reader.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

// "@FILE" stands for the text in the file.
std::string text_or_file(const std::string& argument) {
  if (!argument.starts_with('@')) return argument;
  LineReader lines(argument.substr(1), {}, {});
  std::string text;
  for (std::string line; lines.next(line);) {
    if (!trimmed(line).starts_with("--")) text.append(line).append("\n");
  }
  return std::string(trimmed(text));
}

StatedCrs kind_of(OGRSpatialReferenceH crs) {
  if (crs == nullptr) return StatedCrs::none;
  return OSRIsGeographic(crs) != 0 ? StatedCrs::geographic : StatedCrs::projected;
}

}  // namespace

bool holds_leaders(OGRLayerH layer) {
  const std::vector<std::string> fields = field_names(layer);
  return has_word(fields, "spr_layer") && has_word(fields, "spr_srcfid");
}

Source::Source(const SourceSettings& settings, GDALDatasetH open, Meter meter) : dataset_(open) {
  const std::string& stated_crs = settings.a_srs.empty() ? settings.s_srs : settings.a_srs;
  if (!stated_crs.empty() && !means_no_crs(stated_crs))
    assigned_ = parse_srs(stated_crs, settings.words.option(settings.a_srs.empty() ? "s_srs" : "a_srs"));
  std::vector<std::string> options = settings.open_options;
  const std::string swap = take_option(options, "SWAP_XY");
  is_swapped_ = !swap.empty() && CPLTestBool(swap.c_str());
  if (open != nullptr) {
    opened_.files = files_of(open);
  } else {
    Hints hints;
    hints.words = settings.words;
    hints.layers = settings.layers;
    if (!stated_crs.empty()) hints.crs = kind_of(assigned_.get());
    hints.needs_coordinates = settings.sql.empty();
    hints.bad_is_blank = settings.skip_failures;
    opened_ = open_vector(settings.source, options, hints, meter);
    dataset_ = opened_.dataset.get();
  }
  try {
    settings.sql.empty() ? choose_layers(settings) : run_query(settings);
    apply_filters(settings);
    for (SourceLayer& layer : layers_) {
      layer.name = OGR_L_GetName(layer.handle);
      layer.crs_is_assigned = !stated_crs.empty();
      layer.crs = layer.crs_is_assigned ? assigned_.get() : OGR_L_GetSpatialRef(layer.handle);
      derive(layer, settings.centroids, meter.part(1, 1));
    }
  } catch (...) {
    release();
    throw;
  }
}

Source::~Source() { release(); }

// A borrowed dataset goes back without our filters.
void Source::release() {
  derived_.clear();
  for (OGRLayerH layer : filtered_) {
    if (has_attribute_filter_) OGR_L_SetAttributeFilter(layer, nullptr);
    if (has_spatial_filter_) OGR_L_SetSpatialFilter(layer, nullptr);
  }
  if (query_ != nullptr) GDALDatasetReleaseResultSet(dataset_, query_);
}

void Source::choose_layers(const SourceSettings& settings) {
  std::vector<OGRLayerH> chosen;
  if (settings.layers.empty()) chosen = layers_of(dataset_);
  std::erase_if(chosen, [&](OGRLayerH layer) {
    if (!holds_leaders(layer)) return false;
    const bool replaced = settings.replaces_leaders;
    const std::string name = in_quotes(OGR_L_GetName(layer));
    if (replaced) opened_.notes.push_back("the earlier leaders in " + name + " are left out");
    if (!replaced) opened_.warnings.push_back(name + " is copied, but leads to the earlier positions");
    return replaced;
  });
  for (const std::string& name : settings.layers) {
    OGRLayerH layer = find_layer(dataset_, name);
    if (std::find(chosen.begin(), chosen.end(), layer) == chosen.end()) chosen.push_back(layer);
  }
  for (OGRLayerH layer : chosen) layers_.emplace_back().handle = layer;
}

void Source::run_query(const SourceSettings& settings) {
  sql_ = text_or_file(settings.sql);
  ErrorTrap trap;
  query_ = GDALDatasetExecuteSQL(dataset_, sql_.c_str(), nullptr,
                                 settings.dialect.empty() ? nullptr : settings.dialect.c_str());
  if (query_ == nullptr || trap.failed()) trap.fail("-sql gives no layer");
  trap.move_warnings_to(opened_.warnings);
  layers_.emplace_back().handle = query_;
}

void Source::apply_filters(const SourceSettings& settings) {
  const std::string where = text_or_file(settings.where);
  has_attribute_filter_ = !where.empty();
  has_spatial_filter_ = settings.spat.has_value();
  for (const SourceLayer& layer : layers_) {
    filtered_.push_back(layer.handle);
    const char* aside =
        layers_.size() > 1 ? " (to leave it out, name the other layers after the source)" : "";
    if (!where.empty()) apply_where(layer.handle, where, aside, opened_);
    if (settings.spat && OGR_L_GetGeomType(layer.handle) != wkbNone) {
      Box box = *settings.spat;
      if (is_swapped_) box = {{box.low.y, box.low.x}, {box.high.y, box.high.x}};
      OGR_L_SetSpatialFilterRect(layer.handle, box.low.x, box.low.y, box.high.x, box.high.y);
    }
  }
}

void Source::derive(SourceLayer& layer, bool centroids, Meter meter) {
  const auto use = [&](DerivedLayer derived) {
    if (derived) layer.handle = handle_of(derived_.emplace_back(std::move(derived)));
  };
  if (is_swapped_) use(swapped_layer(layer.handle));
  if (!centroids || holds_leaders(layer.handle)) return;
  const Crs crs = crs_of(layer.crs);
  use(centroid_layer(layer.handle, crs.is_geographic() ? crs.full_turn() : 0, meter));
}

// A query on a lone table may pass its columns on.
GeometryColumns Source::columns_of(const SourceLayer& layer) const {
  const std::vector<GeometryColumns>& all = opened_.columns;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all.size() == 1 || layer.name == OGR_L_GetName(GDALDatasetGetLayer(dataset_, i))) return all[i];
  }
  return {};
}

bool Source::reads(const std::string& layer) const {
  if (query_ != nullptr) return has_word(tables_in(dataset_, sql_), layer);
  std::vector<std::string> names;
  names.reserve(layers_.size());
  for (const SourceLayer& read : layers_) names.push_back(read.name);
  return has_word(with_tables_behind(dataset_, names), layer);
}

}  // namespace spread::gis
