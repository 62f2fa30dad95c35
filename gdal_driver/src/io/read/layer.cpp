#include "io/read/layer.hpp"

#include <algorithm>
#include <stdexcept>

#include "map/text/text.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

std::string listed(const std::string& noun, const std::string& wanted,
                   const std::vector<std::string>& names) {
  const std::string nearest = nearest_word(wanted, names);
  return "there is no " + noun + " " + in_quotes(wanted) +
         (nearest.empty() ? "." : "; did you mean " + in_quotes(nearest) + "?") +
         (names.empty() ? " There are none" : " The " + noun + "s are: " + joined(names));
}

}  // namespace

// GDAL 3.13 reports that it cannot find a GeoPackage's table whose name is not ASCII, and then reads it well.
static bool may_fail_falsely(GDALDatasetH dataset, OGRLayerH layer) {
  const std::string_view name = OGR_L_GetName(layer);
  return driver_name(dataset) == "GPKG" && OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(layer)) > 0 &&
         std::any_of(name.begin(), name.end(), [](char c) { return (c & 0x80) != 0; });
}

std::vector<OGRLayerH> layers_of(GDALDatasetH dataset) {
  const ErrorTrap counting;
  const int count = GDALDatasetGetLayerCount(dataset);
  if (counting.failed()) counting.fail("cannot read the layers of " + in_quotes(GDALGetDescription(dataset)));
  std::vector<OGRLayerH> layers;
  for (int i = 0; i < count; ++i) {
    const ErrorTrap trap;
    OGRLayerH layer = GDALDatasetGetLayer(dataset, i);
    if (layer != nullptr) OGR_L_GetLayerDefn(layer);  // some drivers read it only now
    if (layer == nullptr || (trap.failed() && !may_fail_falsely(dataset, layer)))
      trap.fail("cannot read the layers of " + in_quotes(GDALGetDescription(dataset)));
    layers.push_back(layer);
  }
  return layers;
}

OGRLayerH find_layer(GDALDatasetH dataset, const std::string& name) {
  if (OGRLayerH layer = GDALDatasetGetLayerByName(dataset, name.c_str())) return layer;
  std::vector<std::string> names;
  for (OGRLayerH layer : layers_of(dataset)) names.emplace_back(OGR_L_GetName(layer));
  throw std::invalid_argument(listed("layer", name, names));
}

std::vector<std::string> field_names(OGRLayerH layer) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  std::vector<std::string> names(OGR_FD_GetFieldCount(definition));
  for (std::size_t i = 0; i < names.size(); ++i)
    names[i] = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i));
  return names;
}

int find_field(OGRLayerH layer, const std::string& name) {
  const std::vector<std::string> names = field_names(layer);
  const auto find = [&](std::string_view wanted) {
    return std::find_if(names.begin(), names.end(), [&](auto& field) { return same_word(field, wanted); });
  };
  auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) found = find(trimmed(name));
  if (found == names.end() && name.size() > 10) found = find(trimmed(std::string_view(name).substr(0, 10)));
  const auto alike = [bare = bare_word(name)](const std::string& field) {
    return !bare.empty() && bare_word(field) == bare;
  };
  if (found == names.end() && std::count_if(names.begin(), names.end(), alike) == 1)
    found = std::find_if(names.begin(), names.end(), alike);
  return found == names.end() ? -1 : static_cast<int>(found - names.begin());
}

void fail_on_field(const std::string& option, const std::string& name, const std::vector<OGRLayerH>& layers) {
  std::vector<std::string> names;
  for (OGRLayerH layer : layers) {
    for (const std::string& field : field_names(layer)) {
      if (std::find(names.begin(), names.end(), field) == names.end()) names.push_back(field);
    }
  }
  throw std::invalid_argument(option + ": " + listed("field", name, names));
}

bool is_numeric(OGRLayerH layer, int field) {
  if (field < 0) return false;
  const OGRFieldType type = OGR_Fld_GetType(OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), field));
  return type == OFTReal || type == OFTInteger || type == OFTInteger64;
}

bool is_point_type(OGRwkbGeometryType type) {
  return wkbFlatten(type) == wkbPoint || wkbFlatten(type) == wkbMultiPoint;
}

std::vector<std::uint8_t> as_wkb(OGRGeometryH geometry) {
  std::vector<std::uint8_t> wkb(OGR_G_WkbSizeEx(geometry));
  OGR_G_ExportToIsoWkb(geometry, wkbNDR, wkb.data());
  return wkb;
}

OwnedFeature next_feature(OGRLayerH layer) {
  const auto errors_before = CPLGetErrorCounter();
  OwnedFeature feature(OGR_L_GetNextFeature(layer));
  if (CPLGetErrorCounter() != errors_before && CPLGetLastErrorType() >= CE_Failure) {
    throw std::runtime_error("cannot read layer " + in_quotes(OGR_L_GetName(layer)) +
                             " to its end; it may be cut short or corrupt: " + CPLGetLastErrorMsg());
  }
  return feature;
}

OnlyFields::OnlyFields(OGRLayerH layer, const std::vector<int>& wanted) : layer_(layer) {
  const std::vector<std::string> names = field_names(layer);
  std::vector<std::string> ignored;
  for (const std::string& name : names) {
    const auto is_it = [&](int field) { return field >= 0 && same_word(names[field], name); };
    if (std::none_of(wanted.begin(), wanted.end(), is_it)) ignored.push_back(name);
  }
  OGR_L_SetIgnoredFields(layer, c_list(ignored).data());
}

}  // namespace spread::gis
