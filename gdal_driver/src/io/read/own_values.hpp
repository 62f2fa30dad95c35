// The fields that give each point its own radius, size, priority and group.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "map/options/settings.hpp"
#include "map/text/numbers.hpp"
#include "support/handles.hpp"

namespace spread::gis {

// Numbers the values of -group_field alike in all layers.
class GroupNumbers {
 public:
  explicit GroupNumbers(std::vector<std::string>& names) : names_(names) {}

  std::int32_t of(std::string_view value);  // negative for a blank

 private:
  std::vector<std::string>& names_;
  std::map<std::string, std::int32_t> numbers_;
};

// Of one layer, which may lack any of the fields.
class OwnValues {
 public:
  OwnValues(OGRLayerH layer, const MapSettings& settings, bool has_decimal_commas, GroupNumbers& groups);

  std::vector<int> fields() const;
  void reserve(std::size_t count);
  // For one more point. Both throw BadCell.
  void add(OGRFeatureH feature);
  void move_to(PointSet& set);

 private:
  struct Numbers {
    int field;
    bool numeric;
    NumberColumn column;
  };

  std::vector<Numbers> numbers_;  // radii, sizes and priorities
  int group_field_;
  GroupNumbers& group_numbers_;
  std::vector<std::int32_t> groups_;
};

// A warning for each field that some of the layers lack. It is an error if all do.
std::vector<std::string> check_fields(const std::vector<OGRLayerH>& layers, const MapSettings& settings);

}  // namespace spread::gis
