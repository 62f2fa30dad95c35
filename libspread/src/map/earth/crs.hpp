// What a CRS means for lengths, and transformations between two of them.
#pragma once

#include <ogr_srs_api.h>

#include <memory>
#include <span>
#include <string>

#include "solver/geometry/vec.hpp"

namespace spread::gis {

// The horizontal part of a CRS, x east first; or no CRS. Not for use from several threads at once.
class Crs {
 public:
  Crs() = default;
  // Copies. GeoPackage's two "undefined" systems count as none.
  explicit Crs(OGRSpatialReferenceH crs);

  OGRSpatialReferenceH handle() const { return handle_.get(); }
  std::string name() const;
  bool operator==(const Crs& other) const;

  // False for none, and for a local grid that is tied to no place on earth.
  bool is_located() const;
  bool is_geographic() const;
  // Longitude and latitude in degrees, on the same datum.
  Crs geographic() const;

  // The metres in one unit, along the equator for an angle; 1 where there is no CRS.
  double unit() const;
  // The units that make a full circle, in a geographic CRS.
  double full_turn() const;
  // A step along the axes, as east and north: some grids count westwards and southwards.
  struct Compass {
    Vec x{1, 0};
    Vec y{0, 1};
    Vec operator()(Vec step) const { return step.x * x + step.y * y; }
  };
  Compass compass() const;

 private:
  std::shared_ptr<void> handle_;
};

inline bool is_finite(Vec p) { return std::isfinite(p.x) && std::isfinite(p.y); }

// Converts points in place, from any thread. One that cannot be converted becomes infinite.
class Transform {
 public:
  // Does nothing where the two are the same, or either is not located.
  Transform(const Crs& from, const Crs& to);

  bool is_identity() const { return forward_ == nullptr; }
  void forward(std::span<Vec> points) const;
  // Refined until `forward` undoes it: some projections have only a rough inverse.
  void back(std::span<Vec> points) const;

 private:
  class OneWay;
  std::shared_ptr<OneWay> forward_;
  std::shared_ptr<OneWay> back_;
  double rough_ = 0;  // a larger miss than this is a jump, such as a longitude that wrapped
  double exact_ = 0;
};

}  // namespace spread::gis
