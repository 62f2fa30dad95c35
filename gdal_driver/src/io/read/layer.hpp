// Finds layers and fields by the names that users give them, and reads features without losing errors.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/handles.hpp"

namespace spread::gis {

std::vector<OGRLayerH> layers_of(GDALDatasetH dataset);
// Throws an error that lists the layers.
OGRLayerH find_layer(GDALDatasetH dataset, const std::string& name);

std::vector<std::string> field_names(OGRLayerH layer);
// In any letter case or spacing, or as a shapefile cut it to ten characters; -1 if it is not there.
int find_field(OGRLayerH layer, const std::string& name);
// Throws an error that lists the layers' fields, and the nearest to `name`.
[[noreturn]] void fail_on_field(const std::string& option, const std::string& name,
                                const std::vector<OGRLayerH>& layers);

bool is_numeric(OGRLayerH layer, int field);  // which may be -1

bool is_point_type(OGRwkbGeometryType type);  // or a multipoint
std::vector<std::uint8_t> as_wkb(OGRGeometryH geometry);

// Null at the end. Throws if the layer is corrupt, where GDAL would go on or stop early.
OwnedFeature next_feature(OGRLayerH layer);

// While it lives, spares the driver from reading the layer's other fields.
class OnlyFields {
 public:
  OnlyFields(OGRLayerH layer, const std::vector<int>& wanted);
  ~OnlyFields() { OGR_L_SetIgnoredFields(layer_, nullptr); }
  OnlyFields(const OnlyFields&) = delete;
  OnlyFields& operator=(const OnlyFields&) = delete;

 private:
  OGRLayerH layer_;
};

}  // namespace spread::gis
