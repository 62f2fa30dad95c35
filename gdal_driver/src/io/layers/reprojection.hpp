// Takes geometries from a layer's CRS to the output's, as ogr2ogr does.
#pragma once

#include <string>

#include "io/layers/presentation.hpp"
#include "solver/geometry/vec.hpp"
#include "support/handles.hpp"

namespace spread::gis {

class Reprojection {
 public:
  // Throws if the presentation asks for a CRS that the layer cannot be brought to.
  Reprojection(OGRSpatialReferenceH from, const Presentation& presentation, const std::string& layer);

  OGRSpatialReferenceH crs() const { return crs_; }
  bool transforms() const { return transformation_ != nullptr; }
  // Infinite if the point is off the map.
  Vec point(Vec p, double z = 0) const;
  // Null if the geometry is off the map.
  OwnedGeometry geometry(OwnedGeometry geometry) const;

 private:
  OGRSpatialReferenceH crs_;
  bool wraps_;
  OwnedTransformation transformation_;
  Owned<OGRGeomTransformerH, OGR_GeomTransformer_Destroy> transformer_;
};

}  // namespace spread::gis
