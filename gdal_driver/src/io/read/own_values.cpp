#include "io/read/own_values.hpp"

#include <cmath>

#include "io/read/layer.hpp"
#include "io/tables/utf8.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

int field_or_none(OGRLayerH layer, const std::string& name) {
  return name.empty() ? -1 : find_field(layer, name);
}

struct FieldOption {
  const char* option;
  const std::string& field;
  const char* for_all;  // the option that gives all points one value
};

[[noreturn]] void fail_on_missing(const FieldOption& given, const std::vector<OGRLayerH>& layers,
                                  const Wording& words) {
  const bool is_length = given.for_all != nullptr &&
                         to_number(given.field.substr(0, given.field.find_last_of("0123456789") + 1));
  if (!is_length) fail_on_field(words.option(given.option), given.field, layers);
  throw std::invalid_argument(words.option(given.option) + ": there is no field " + in_quotes(given.field) +
                              "; for that length at every point, pass " +
                              words.setting(given.for_all, given.field) + " instead");
}

}  // namespace

std::int32_t GroupNumbers::of(std::string_view value) {
  const std::string name = as_utf8(trimmed(value));
  if (name.empty()) return -1;
  const auto [entry, is_new] = numbers_.try_emplace(name, names_.size());
  if (is_new) names_.push_back(name);
  return entry->second;
}

OwnValues::OwnValues(OGRLayerH layer, const MapSettings& settings, bool has_decimal_commas,
                     GroupNumbers& groups)
    : group_field_(field_or_none(layer, settings.group_field)), group_numbers_(groups) {
  for (const auto& [name, noun] : {std::pair{settings.radius_field, "radius"},
                                   {settings.size_field, "size"},
                                   {settings.priority_field, "priority"}}) {
    const int field = field_or_none(layer, name);
    numbers_.push_back({field, is_numeric(layer, field), {noun, settings.skip_failures, settings.words}});
    if (has_decimal_commas) numbers_.back().column.observe(Form::decimal_comma);
  }
}

std::vector<int> OwnValues::fields() const {
  return {numbers_[0].field, numbers_[1].field, numbers_[2].field, group_field_};
}

void OwnValues::reserve(std::size_t count) {
  for (Numbers& numbers : numbers_) numbers.column.reserve(numbers.field >= 0 ? count : 0);
}

void OwnValues::add(OGRFeatureH feature) {
  for (auto& [field, numeric, column] : numbers_) {
    if (field < 0) continue;
    if (OGR_F_IsFieldSetAndNotNull(feature, field) == 0) {
      column.add(std::nan(""));
    } else if (numeric) {
      column.add(OGR_F_GetFieldAsDouble(feature, field));
    } else {
      column.add(OGR_F_GetFieldAsString(feature, field));
    }
  }
  if (group_field_ >= 0) groups_.push_back(group_numbers_.of(OGR_F_GetFieldAsString(feature, group_field_)));
}

void OwnValues::move_to(PointSet& set) {
  set.radius = numbers_[0].column.finish();
  set.size = numbers_[1].column.finish();
  set.priority = numbers_[2].column.finish();
  set.group = std::move(groups_);
}

std::vector<std::string> check_fields(const std::vector<OGRLayerH>& layers, const MapSettings& s) {
  std::vector<std::string> warnings;
  for (const FieldOption& given : {FieldOption{"radius_field", s.radius_field, "radius"},
                                   {"size_field", s.size_field, "spacing"},
                                   {"priority_field", s.priority_field, nullptr},
                                   {"group_field", s.group_field, nullptr}}) {
    std::vector<std::string> lacking;
    for (OGRLayerH layer : layers) {
      if (!given.field.empty() && find_field(layer, given.field) < 0)
        lacking.push_back(in_quotes(OGR_L_GetName(layer)));
    }
    if (lacking.empty()) continue;
    if (lacking.size() == layers.size()) fail_on_missing(given, layers, s.words);
    warnings.push_back(in_quotes(given.field) + " is taken as blank in " + joined(lacking) +
                       ", for want of it");
  }
  return warnings;
}

}  // namespace spread::gis
