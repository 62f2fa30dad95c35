#include "io/read/source.hpp"

#include <algorithm>

#include "host/gdal_crs.hpp"
#include "io/read/views.hpp"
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

bool takes_filter(OGRLayerH layer, const std::string& where, const ErrorTrap& trap) {
  if (OGR_L_SetAttributeFilter(layer, where.c_str()) != OGRERR_NONE) return false;
  // SQLite sees the condition only when a feature is asked for.
  const OwnedFeature first(OGR_L_GetNextFeature(layer));
  OGR_L_ResetReading(layer);
  return lower_case(trap.first_failure()).find("prepare") == std::string::npos;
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

Source::Source(const Settings& settings, GDALDatasetH open, Meter meter) : dataset_(open) {
  const std::string& stated_crs = settings.a_srs.empty() ? settings.s_srs : settings.a_srs;
  if (!stated_crs.empty() && !means_no_crs(stated_crs)) {
    assigned_ = parse_srs(stated_crs, settings.a_srs.empty() ? "-s_srs" : "-a_srs");
  }
  if (open != nullptr) {
    opened_.files = files_of(open);
  } else {
    Hints hints;
    hints.words = settings.words;
    hints.layers = settings.layers;
    if (!stated_crs.empty()) hints.crs = kind_of(assigned_.get());
    hints.needs_coordinates = settings.sql.empty();
    hints.bad_is_blank = settings.skip_failures;
    opened_ = open_vector(settings.source, settings.open_options, hints, meter);
    dataset_ = opened_.dataset.get();
  }
  try {
    settings.sql.empty() ? choose_layers(settings) : run_query(settings);
    apply_filters(settings);
  } catch (...) {
    release();
    throw;
  }
  for (SourceLayer& layer : layers_) {
    layer.name = OGR_L_GetName(layer.handle);
    layer.crs_is_assigned = !stated_crs.empty();
    layer.crs = layer.crs_is_assigned ? assigned_.get() : OGR_L_GetSpatialRef(layer.handle);
  }
}

Source::~Source() { release(); }

// A borrowed dataset goes back without our filters.
void Source::release() {
  for (const SourceLayer& layer : layers_) {
    if (has_attribute_filter_) OGR_L_SetAttributeFilter(layer.handle, nullptr);
    if (has_spatial_filter_) OGR_L_SetSpatialFilter(layer.handle, nullptr);
  }
  if (query_ != nullptr) GDALDatasetReleaseResultSet(dataset_, query_);
}

void Source::choose_layers(const Settings& settings) {
  std::vector<OGRLayerH> chosen;
  if (settings.layers.empty()) chosen = layers_of(dataset_);
  std::erase_if(chosen, [&](OGRLayerH layer) {
    if (!holds_leaders(layer)) return false;
    const bool replaced = !settings.leaders.empty();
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

void Source::run_query(const Settings& settings) {
  sql_ = text_or_file(settings.sql);
  ErrorTrap trap;
  query_ = GDALDatasetExecuteSQL(dataset_, sql_.c_str(), nullptr,
                                 settings.dialect.empty() ? nullptr : settings.dialect.c_str());
  if (query_ == nullptr || trap.failed()) trap.fail("-sql gives no layer");
  trap.move_warnings_to(opened_.warnings);
  layers_.emplace_back().handle = query_;
}

void Source::apply_filters(const Settings& settings) {
  const std::string where = text_or_file(settings.where);
  has_attribute_filter_ = !where.empty();
  has_spatial_filter_ = settings.spat.has_value();
  for (const SourceLayer& layer : layers_) {
    const ErrorTrap trap;
    if (!where.empty() && !takes_filter(layer.handle, where, trap)) {
      const bool typeless =
          driver_name(dataset_) == "CSV" && trap.first_failure().starts_with("Type mismatch");
      trap.fail("-where does not apply to " + in_quotes(OGR_L_GetName(layer.handle)) +
                (layers_.size() > 1 ? " (to leave it out, name the other layers after the source)" : "") +
                (typeless
                     ? ", whose columns are text: write CAST(NAME AS float), or pass -oo AUTODETECT_TYPE=YES"
                     : ""));
    }
    if (settings.spat && OGR_L_GetGeomType(layer.handle) != wkbNone) {
      const Box& box = *settings.spat;
      OGR_L_SetSpatialFilterRect(layer.handle, box.low.x, box.low.y, box.high.x, box.high.y);
    }
  }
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
