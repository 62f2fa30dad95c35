#include "io/layers/copied_layer.hpp"

namespace spread::gis {

CopiedLayer::CopiedLayer(const std::string& name, Spreading& spreading, const SourceLayer& layer,
                         const LayerIndex* index, Presentation presentation)
    : StreamedLayer(new_definition(name), layer.handle),
      layer_(layer),
      presentation_(std::move(presentation)),
      schema_(definition(), *spreading.source, layer, index, spreading.arrangements.at(0).prepared,
              presentation_, spreading.report.warnings) {
  OGRFeatureDefnH original = OGR_L_GetLayerDefn(layer.handle);
  for (int i = 0; i < OGR_FD_GetGeomFieldCount(original); ++i) {
    OGRGeomFieldDefnH field = OGR_FD_GetGeomFieldDefn(original, i);
    reprojections_.emplace_back(i == 0 || layer.crs_is_assigned ? layer.crs : OGR_GFld_GetSpatialRef(field),
                                presentation_, layer.name);
    add_geometry_field(definition(), field, reprojections_.back().crs(),
                       index != nullptr || reprojections_.back().transforms());
  }
  OGR_L_ResetReading(layer.handle);
}

OwnedFeature CopiedLayer::next() {
  const OwnedFeature original = next_feature(layer_.handle);
  return original ? converted(original.get()) : nullptr;
}

OwnedFeature CopiedLayer::by_id(GIntBig fid) {
  const OwnedFeature original(OGR_L_GetFeature(layer_.handle, fid));
  return original ? converted(original.get()) : nullptr;
}

GIntBig CopiedLayer::known_count() const {
  const bool fast = OGR_L_TestCapability(layer_.handle, OLCFastFeatureCount) != 0;
  return fast ? OGR_L_GetFeatureCount(layer_.handle, FALSE) : -1;
}

OwnedFeature CopiedLayer::converted(OGRFeatureH original) {
  OwnedFeature feature = new_feature();
  OGR_F_SetFID(feature.get(), OGR_F_GetFID(original));
  schema_.move_attributes(original, feature.get());
  if (const char* native = OGR_F_GetNativeData(original)) {
    OGR_F_SetNativeData(feature.get(), native);
    OGR_F_SetNativeMediaType(feature.get(), OGR_F_GetNativeMediaType(original));
  }
  if (const char* style = OGR_F_GetStyleString(original)) OGR_F_SetStyleString(feature.get(), style);
  for (int i = 0; i < static_cast<int>(reprojections_.size()); ++i) {
    OwnedGeometry geometry(OGRGeometry::ToHandle(OGRFeature::FromHandle(original)->StealGeometry(i)));
    if (!geometry) continue;
    geometry = reprojections_[i].geometry(std::move(geometry));
    if (!geometry) cannot_write(original, "its geometry, which cannot be reprojected to the output's CRS");
    OGR_F_SetGeomFieldDirectly(feature.get(), i, geometry.release());
  }
  OGRGeometryH main = OGR_F_GetGeometryRef(feature.get());
  if (presentation_.needs_geometry && (main == nullptr || OGR_G_IsEmpty(main) != 0)) {
    cannot_write(original, "the whole feature, since it has no geometry and this format needs one");
  }
  schema_.set_geometry_columns(feature.get());
  return feature;
}

void CopiedLayer::cannot_write(OGRFeatureH feature, const char* loss) {
  const std::string problem =
      describe_feature(OGR_F_GetFID(feature), layer_.name) + ": the output would lack " + loss;
  if (!presentation_.skip_failures) throw std::runtime_error(problem + "; -skipfailures accepts that");
  CPLError(CE_Warning, CPLE_AppDefined, "-skipfailures passed over %s", problem.c_str());
}

}  // namespace spread::gis
