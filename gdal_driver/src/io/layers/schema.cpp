#include "io/layers/schema.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/tables/utf8.hpp"
#include "map/text/text.hpp"
#include "support/streamed.hpp"

namespace spread::gis {
namespace {

std::string exact_wkt(OGRGeometryH geometry) {
  OGRWktOptions options;
  options.variant = wkbVariantIso;
  options.format = OGRWktFormat::G;
  options.round = false;
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 9, 0)
  options.xyPrecision = options.zPrecision = options.mPrecision = 17;
#else
  options.precision = 17;
#endif
  return OGRGeometry::FromHandle(geometry)->exportToWkt(options);
}

// A row with no geometry may still have one of its coordinates.
void copy_as_text(OGRFeatureH from, int field, OGRFeatureH to, int column) {
  if (field < 0 || OGR_F_IsFieldSetAndNotNull(from, field) == 0) return;
  const bool real = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(from, field)) == OFTReal;
  const std::string text =
      real ? exact_text(OGR_F_GetFieldAsDouble(from, field)) : OGR_F_GetFieldAsString(from, field);
  OGR_F_SetFieldString(to, column, text.c_str());
}

// The names of the fields that the run calls for.
std::vector<std::string> fields_to_add(const Prepared& prepared) {
  if (prepared.settings.no_fields) return {};
  std::vector<std::string> names(spr_names.begin(), spr_names.end());
  if (prepared.has_sizes_to_draw()) names.emplace_back(size_field_name);
  if (prepared.has_counts()) names.emplace_back(count_field_name);
  return names;
}

// Returns whether the field held bytes that are not UTF-8.
bool repair_text(OGRFeatureH feature, int field) {
  const OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field));
  if ((type != OFTString && type != OFTStringList) || OGR_F_IsFieldSetAndNotNull(feature, field) == 0)
    return false;
  if (type == OFTString) {
    const std::string_view text = OGR_F_GetFieldAsString(feature, field);
    if (is_utf8(text)) return false;
    OGR_F_SetFieldString(feature, field, as_utf8(text).c_str());
    return true;
  }
  std::vector<std::string> texts = strings_of(OGR_F_GetFieldAsStringList(feature, field));
  if (std::all_of(texts.begin(), texts.end(), is_utf8)) return false;
  for (std::string& text : texts) text = as_utf8(text);
  OGR_F_SetFieldStringList(feature, field, c_list(texts).data());
  return true;
}

void set_number(OGRFeatureH feature, int field, double value) {
  if (field < 0) return;
  std::isnan(value) ? OGR_F_SetFieldNull(feature, field) : OGR_F_SetFieldDouble(feature, field, value);
}

}  // namespace

Schema::Schema(OGRFeatureDefnH definition, const Source& source, const SourceLayer& layer,
               const LayerIndex* index, const Prepared& prepared, const Presentation& presentation,
               std::vector<std::string>& warnings) {
  choose_columns(layer.handle, index, presentation);
  const std::vector<std::string> added =
      index != nullptr ? fields_to_add(prepared) : std::vector<std::string>();
  step_aside(layer.name, added, presentation.for_dbf, warnings);
  if (presentation.geometry_as_columns && OGR_L_GetGeomType(layer.handle) != wkbNone) {
    add_geometry_columns(source.columns_of(layer), index, presentation.crs != nullptr);
  }
  for (const Column& column : columns_) {
    if (column.holds_geometry) {
      add_field(definition, column.name, OFTString);  // as a number, GDAL would keep only 15 digits
      continue;
    }
    OGR_FD_AddFieldDefn(definition, OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer.handle), column.original));
    OGR_Fld_SetName(OGR_FD_GetFieldDefn(definition, OGR_FD_GetFieldCount(definition) - 1),
                    column.name.c_str());
  }
  add_spr_fields(definition, added, presentation);
}

void Schema::choose_columns(OGRLayerH layer, const LayerIndex* index, const Presentation& presentation) {
  const std::vector<std::string> names = field_names(layer);
  const auto add = [&](int field) {
    if (field < 0 || (index != nullptr && index->spread_before && is_earlier_field(names, field))) return;
    if (presentation.possible_fields && !has_word(*presentation.possible_fields, names[field])) return;
    const auto is_it = [&](const Column& column) { return column.original == field; };
    if (std::none_of(columns_.begin(), columns_.end(), is_it))
      columns_.push_back({as_utf8(names[field]), field});
  };
  if (presentation.select) {
    for (const std::string& name : *presentation.select) add(find_field(layer, name));
  }
  // A selection that names none of a copied layer's fields is not meant for it.
  if (!presentation.select || (index == nullptr && columns_.empty())) {
    for (std::size_t field = 0; field < names.size(); ++field) add(static_cast<int>(field));
  }
}

void Schema::step_aside(const std::string& layer, const std::vector<std::string>& added, bool for_dbf,
                        std::vector<std::string>& warnings) {
  for (Column& column : columns_) {
    if (!has_word(added, for_dbf ? column.name.substr(0, 10) : column.name)) continue;
    const std::string free = name_to_step_aside(column.name, names());
    const std::string warning = "the field " + in_quotes(column.name) + " of " + in_quotes(layer) +
                                " is kept as " + in_quotes(free) + ", since Spread adds one of that name";
    if (!has_word(warnings, warning)) warnings.push_back(warning);  // once for all zooms
    column.name = free;
  }
}

// A table's own coordinate columns take the new positions, or a reader would draw the old ones.
void Schema::add_geometry_columns(const GeometryColumns& own, const LayerIndex* index, bool reprojected) {
  wkt_ = position_of_column(own.wkt);
  const int x = position_of_column(own.x);
  const int y = position_of_column(own.y);
  if (wkt_ < 0 && x >= 0 && y >= 0 && !(reprojected && own.named_as_degrees)) axes_ = {x, y};
  if (wkt_ >= 0 || !axes_.empty()) {
    for (const int column : wkt_ >= 0 ? std::vector{wkt_} : axes_) columns_[column].holds_geometry = true;
    return;
  }

  std::vector<std::string> wanted{"WKT"};
  if (index != nullptr && !index->has_multipoints && !index->has_other_shapes) {
    wanted = {"X", "Y", index->has_z ? "Z" : "", index->has_m ? "M" : ""};
  }
  const auto is_taken = [&](const std::string& name) { return position_of_column(name) >= 0; };
  const bool clash = std::any_of(wanted.begin(), wanted.end(), is_taken);
  int added = 0;
  for (std::string name : wanted) {
    axes_.push_back(name.empty() ? -1 : added);
    if (name.empty()) continue;
    if (clash) name = "spr_" + lower_case(name);
    if (is_taken(name)) name = name_to_step_aside(name, names());
    columns_.insert(columns_.begin() + added++, {name, -1, true});
  }
  if (wanted.size() > 1) return;
  axes_.clear();
  wkt_ = 0;
}

void Schema::add_spr_fields(OGRFeatureDefnH definition, const std::vector<std::string>& added,
                            const Presentation& presentation) {
  const std::vector<std::string> select = presentation.select.value_or(std::vector<std::string>());
  const auto selected = [&](const std::string& name) { return has_word(select, name); };
  const bool all = std::none_of(added.begin(), added.end(), selected);
  const auto add = [&](const char* name, OGRFieldType type) {
    if (!has_word(added, name) || !(all || selected(name))) return -1;
    // The default width of 24 is too narrow for a sign, eight digits and 15 decimals.
    const int width = type == OFTReal ? 28 : (type == OFTString ? 10 : 9);
    presentation.for_dbf ? add_field(definition, name, type, width, type == OFTReal ? 15 : 0)
                         : add_field(definition, name, type);
    return OGR_FD_GetFieldCount(definition) - 1;
  };
  for (std::size_t i = 0; i < spr_names.size(); ++i)
    spr_.at(i) = add(spr_names.at(i), i + 1 == spr_names.size() ? OFTString : OFTReal);
  size_ = add(size_field_name, OFTReal);
  count_ = add(count_field_name, OFTInteger);
}

int Schema::position_of_column(const std::string& name) const {
  for (std::size_t i = 0; i < columns_.size() && !name.empty(); ++i) {
    if (same_word(columns_[i].name, name)) return static_cast<int>(i);
  }
  return -1;
}

std::vector<std::string> Schema::names() const {
  std::vector<std::string> names;
  names.reserve(columns_.size());
  for (const Column& column : columns_) names.push_back(column.name);
  return names;
}

void Schema::move_attributes(OGRFeatureH from, OGRFeatureH to) {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (columns_[i].holds_geometry) {
      if (OGR_F_GetGeometryRef(from) == nullptr)
        copy_as_text(from, columns_[i].original, to, static_cast<int>(i));
      continue;
    }
    std::swap(*OGR_F_GetRawFieldRef(from, columns_[i].original),
              *OGR_F_GetRawFieldRef(to, static_cast<int>(i)));
    if (repair_text(to, static_cast<int>(i)) && !std::exchange(has_warned_of_bytes_, true))
      CPLError(CE_Warning, CPLE_AppDefined, "%s", warning_on_stray_bytes().c_str());
  }
}

void Schema::set_spr_values(OGRFeatureH feature, const SprValues& values) const {
  for (std::size_t i = 0; i < values.numbers.size(); ++i)
    set_number(feature, spr_.at(i), values.numbers.at(i));
  set_number(feature, size_, values.size);
  set_number(feature, count_, values.count);
  if (spr_.back() >= 0) OGR_F_SetFieldString(feature, spr_.back(), values.status);
}

void Schema::set_geometry_columns(OGRFeatureH feature) const {
  OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
  if (geometry == nullptr) return;
  if (wkt_ >= 0) OGR_F_SetFieldString(feature, wkt_, exact_wkt(geometry).c_str());
  if (axes_.empty() || OGR_G_IsEmpty(geometry) != 0) return;
  constexpr std::array along{OGR_G_GetX, OGR_G_GetY, OGR_G_GetZ, OGR_G_GetM};
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    if (axes_[axis] < 0) continue;
    OGR_F_SetFieldString(feature, axes_[axis], exact_text(along.at(axis)(geometry, 0)).c_str());
  }
}

void check_selection(const Source& source, const std::vector<std::string>& select) {
  std::vector<OGRLayerH> layers;
  for (const SourceLayer& layer : source.layers()) layers.push_back(layer.handle);
  for (const std::string& name : select) {
    const auto has_it = [&](OGRLayerH layer) {
      return find_field(layer, name) >= 0 || same_word(OGR_L_GetGeometryColumn(layer), name) ||
             same_word(OGR_L_GetFIDColumn(layer), name);
    };
    if (!has_word(spr_names, name) && !has_word(std::array{size_field_name, count_field_name}, name) &&
        std::none_of(layers.begin(), layers.end(), has_it)) {
      fail_on_field("-select", name, layers);
    }
  }
}

}  // namespace spread::gis
