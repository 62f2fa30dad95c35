#include "io/layers/reprojection.hpp"

#include <ogr_geometry.h>

#include <stdexcept>

#include "host/gdal_crs.hpp"
#include "io/read/points.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

void wrap_points(OGRGeometryH geometry) {
  std::vector<OGRGeometryH> points;
  points_of(geometry, points);
  for (OGRGeometryH point : points)
    OGRGeometry::FromHandle(point)->toPoint()->setX(std::remainder(OGR_G_GetX(point, 0), 360));
}

}  // namespace

Reprojection::Reprojection(OGRSpatialReferenceH from, const Presentation& presentation,
                           const std::string& layer)
    : crs_(from), wraps_(presentation.wraps_longitude && defined_or_null(from) != nullptr) {
  if (presentation.crs == nullptr) return;
  if (defined_or_null(from) == nullptr) {
    if (presentation.crs_is_optional) return;
    throw std::invalid_argument("-t_srs cannot reproject " + in_quotes(layer) +
                                ", which has no CRS: pass -s_srs to say which it is in");
  }
  crs_ = presentation.crs;
  if (OSRIsSame(from, crs_) != 0) return;
  const ErrorTrap trap;
  transformation_.reset(OCTNewCoordinateTransformation(from, crs_));
  if (!transformation_) trap.fail("cannot reproject " + in_quotes(layer));
  transformer_.reset(OGR_GeomTransformer_Create(transformation_.get(), nullptr));
}

Vec Reprojection::point(Vec p, double z) const {
  if (transformation_) {
    const ErrorTrap quiet;
    if (OCTTransform(transformation_.get(), 1, &p.x, &p.y, &z) == 0) return {infinity, infinity};
  }
  return {wraps_ ? std::remainder(p.x, 360) : p.x, p.y};
}

OwnedGeometry Reprojection::geometry(OwnedGeometry geometry) const {
  if (transformation_ && OGR_G_IsEmpty(geometry.get()) == 0) {
    const ErrorTrap quiet;
    if (OGR_G_GetDimension(geometry.get()) > 0) {  // may have to be cut at the antimeridian
      return OwnedGeometry(OGR_GeomTransformer_Transform(transformer_.get(), geometry.get()));
    }
    if (OGR_G_Transform(geometry.get(), transformation_.get()) != OGRERR_NONE) return nullptr;
  }
  if (wraps_) wrap_points(geometry.get());
  if (OGR_G_GetSpatialReference(geometry.get()) != crs_) OGR_G_AssignSpatialReference(geometry.get(), crs_);
  return geometry;
}

}  // namespace spread::gis
