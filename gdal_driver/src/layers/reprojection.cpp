#include "layers/reprojection.hpp"

#include <stdexcept>

#include "options/request.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace spread::gis {

Reprojection::Reprojection(OGRSpatialReferenceH from, const Presentation& presentation,
                           const std::string& layer)
    : crs_(from) {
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
  if (!transformation_) return p;
  const ErrorTrap quiet;
  return OCTTransform(transformation_.get(), 1, &p.x, &p.y, &z) != 0 ? p : Vec{infinity, infinity};
}

OwnedGeometry Reprojection::geometry(OwnedGeometry geometry) const {
  if (transformation_ && OGR_G_IsEmpty(geometry.get()) == 0) {
    const ErrorTrap quiet;
    if (OGR_G_GetDimension(geometry.get()) > 0) {  // may have to be cut at the antimeridian
      return OwnedGeometry(OGR_GeomTransformer_Transform(transformer_.get(), geometry.get()));
    }
    if (OGR_G_Transform(geometry.get(), transformation_.get()) != OGRERR_NONE) return nullptr;
  }
  if (OGR_G_GetSpatialReference(geometry.get()) != crs_) OGR_G_AssignSpatialReference(geometry.get(), crs_);
  return geometry;
}

}  // namespace spread::gis
