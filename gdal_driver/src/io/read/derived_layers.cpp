#include "io/read/derived_layers.hpp"

#include <cmath>
#include <functional>

#include "io/read/layer.hpp"
#include "map/shapes/centroid.hpp"
#include "map/shapes/wkb.hpp"
#include "support/streamed.hpp"

namespace spread::gis {
namespace {

using Change = std::function<OwnedGeometry(OGRGeometryH)>;

Definition definition_like(OGRLayerH layer, OGRwkbGeometryType type) {
  OGRFeatureDefnH original = OGR_L_GetLayerDefn(layer);
  Definition definition = new_definition(OGR_L_GetName(layer));
  for (int i = 0; i < OGR_FD_GetFieldCount(original); ++i)
    OGR_FD_AddFieldDefn(definition.get(), OGR_FD_GetFieldDefn(original, i));
  for (int i = 0; i < OGR_FD_GetGeomFieldCount(original); ++i)
    OGR_FD_AddGeomFieldDefn(definition.get(), OGR_FD_GetGeomFieldDefn(original, i));
  OGR_FD_SetGeomType(definition.get(), type);
  return definition;
}

class ChangedLayer final : public StreamedLayer {
 public:
  ChangedLayer(OGRLayerH original, OGRwkbGeometryType type, Change change)
      : StreamedLayer(definition_like(original, type), original),
        source_(original),
        change_(std::move(change)) {}

 private:
  void rewind() override { OGR_L_ResetReading(source_); }
  OwnedFeature next() override { return changed(next_feature(source_)); }
  OwnedFeature by_id(GIntBig fid) override { return changed(OwnedFeature(OGR_L_GetFeature(source_, fid))); }
  GIntBig known_count() const override {
    return OGR_L_TestCapability(source_, OLCFastFeatureCount) != 0 ? OGR_L_GetFeatureCount(source_, FALSE)
                                                                   : -1;
  }

  OwnedFeature changed(OwnedFeature original) {
    if (!original) return nullptr;
    OwnedFeature feature = new_feature();
    OGRFeatureH from = original.get(), to = feature.get();
    OGR_F_SetFID(to, OGR_F_GetFID(from));
    OGR_F_SetNativeData(to, OGR_F_GetNativeData(from));
    OGR_F_SetNativeMediaType(to, OGR_F_GetNativeMediaType(from));
    for (int i = 0; i < OGR_F_GetFieldCount(from); ++i)
      std::swap(*OGR_F_GetRawFieldRef(from, i), *OGR_F_GetRawFieldRef(to, i));
    for (int i = 1; i < OGR_F_GetGeomFieldCount(from); ++i)
      OGR_F_SetGeomField(to, i, OGR_F_GetGeomFieldRef(from, i));
    if (OGRGeometryH geometry = OGR_F_GetGeometryRef(from))
      OGR_F_SetGeometryDirectly(to, change_(geometry).release());
    return feature;
  }

  OGRLayerH source_;
  Change change_;
};

OwnedGeometry centroid_point(OGRGeometryH geometry, double full_turn) {
  if (is_point_type(OGR_G_GetGeometryType(geometry))) return OwnedGeometry(OGR_G_Clone(geometry));
  OwnedGeometry straight;
  if (OGR_G_HasCurveGeometry(geometry, FALSE) != 0)
    straight.reset(OGR_G_GetLinearGeometry(geometry, 0, nullptr));
  Shapes shapes;
  read_wkb(as_wkb(straight ? straight.get() : geometry), shapes);
  const Vec at = centroid_of(std::move(shapes), full_turn);
  if (std::isnan(at.x)) return nullptr;
  OwnedGeometry point(OGR_G_CreateGeometry(wkbPoint));
  OGR_G_SetPoint_2D(point.get(), 0, at.x, at.y);
  return point;
}

// A layer of mixed types may also hold multipoints, or points with a height, and those stay as they are.
OGRwkbGeometryType type_of_centroids(OGRLayerH layer, Meter& meter) {
  if (wkbFlatten(OGR_L_GetGeomType(layer)) != wkbUnknown) return wkbPoint;
  OGR_L_ResetReading(layer);
  while (const OwnedFeature feature = next_feature(layer)) {
    meter.check();
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature.get());
    const OGRwkbGeometryType type = geometry != nullptr ? OGR_G_GetGeometryType(geometry) : wkbPoint;
    if (is_point_type(type) && type != wkbPoint) return wkbUnknown;
  }
  return wkbPoint;
}

}  // namespace

DerivedLayer swapped_layer(OGRLayerH original) {
  return std::make_shared<ChangedLayer>(original, OGR_L_GetGeomType(original), [](OGRGeometryH geometry) {
    OwnedGeometry copy(OGR_G_Clone(geometry));
    OGR_G_SwapXY(copy.get());
    return copy;
  });
}

DerivedLayer centroid_layer(OGRLayerH original, double full_turn, Meter meter) {
  const OGRwkbGeometryType type = OGR_L_GetGeomType(original);
  if (type == wkbNone || is_point_type(type)) return nullptr;
  return std::make_shared<ChangedLayer>(
      original, type_of_centroids(original, meter),
      [=](OGRGeometryH geometry) { return centroid_point(geometry, full_turn); });
}

OGRLayerH handle_of(const DerivedLayer& layer) { return OGRLayer::ToHandle(layer.get()); }

}  // namespace spread::gis
