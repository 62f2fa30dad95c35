// Geodesics on an ellipsoid, and its conformal image on the unit sphere, where local planes are simple.
#pragma once

#include <vector>

#include "map/earth/crs.hpp"
#include "map/earth/space.hpp"

namespace spread::gis {

// The distance is in the metric, and the azimuth from 0 to 360.
Move move_by(Vec east_north, Metric metric);

// A Vec is longitude and latitude in degrees, and a Vec3 a point of the sphere.
class Ellipsoid {
 public:
  explicit Ellipsoid(const Crs& crs);

  double radius() const { return spheroid_.semi_major; }

  // The geodesic's length along its first direction, as metres east and north.
  Vec offset(Vec from, Vec to) const;
  Vec travel(Vec from, Vec east_north) const;
  // Quicker for short steps, and right to a ten-thousandth of the step.
  Vec travel_roughly(Vec from, Vec east_north) const;

  Vec3 to_sphere(Vec place) const;
  Vec from_sphere(Vec3 at) const;
  // The angle on the sphere that one metre makes: here, and anywhere within a distance of here.
  double angle_per_metre(Vec3 at) const;
  Range angle_per_metre(Vec3 at, double within) const;
  double most_angle_per_metre() const { return angle_per_metre_.back(); }
  // In metres. The axes of L∞ are east and north halfway between the two.
  double distance(Vec3 a, Vec3 b, Metric metric) const;

 private:
  Vec conformal(Vec latitude, Vec geodetic, double sign) const;
  Vec geodetic(Vec conformal_latitude) const;

  Spheroid spheroid_;
  double eccentricity_ = 0;
  std::vector<double> angle_per_metre_;  // at even steps of z², along which it is almost straight
};

}  // namespace spread::gis
