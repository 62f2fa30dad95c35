// The fields of an output layer, and where each gets its value.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "io/fields/spr_fields.hpp"
#include "io/layers/presentation.hpp"
#include "io/read/points.hpp"
#include "map/options/prepare.hpp"

namespace spread::gis {

// Throughout, -1 is a field that is not there.
class Schema {
 public:
  // Adds the fields to `definition`. `index` is null for a layer that is only copied.
  Schema(OGRFeatureDefnH definition, const Source& source, const SourceLayer& layer, const LayerIndex* index,
         const Prepared& prepared, const Presentation& presentation, std::vector<std::string>& warnings);

  // Takes the values out of `from`, which saves copying its text. Text becomes valid UTF-8.
  void move_attributes(OGRFeatureH from, OGRFeatureH to);
  void set_spr_values(OGRFeatureH feature, const SprValues& values) const;
  // Puts the feature's geometry in the columns that stand for it, if there are any.
  void set_geometry_columns(OGRFeatureH feature) const;

 private:
  struct Column {
    std::string name;
    int original = -1;
    bool holds_geometry = false;
  };

  void choose_columns(OGRLayerH layer, const LayerIndex* index, const Presentation& presentation);
  void step_aside(const std::string& layer, const std::vector<std::string>& added, bool for_dbf,
                  std::vector<std::string>& warnings);
  void add_geometry_columns(const GeometryColumns& own, const LayerIndex* index, bool reprojected);
  void add_spr_fields(OGRFeatureDefnH definition, const std::vector<std::string>& added,
                      const Presentation& presentation);
  int position_of_column(const std::string& name) const;
  std::vector<std::string> names() const;

  std::vector<Column> columns_;  // the fields before the spr_ ones
  std::array<int, spr_names.size()> spr_{};
  int size_ = -1, count_ = -1;
  std::vector<int> axes_;  // the columns for x, y, z and m
  int wkt_ = -1;
  bool has_warned_of_bytes_ = false;
};

// Throws if -select names a field that no layer has.
void check_selection(const Source& source, const std::vector<std::string>& select);

}  // namespace spread::gis
