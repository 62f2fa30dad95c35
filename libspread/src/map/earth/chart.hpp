// Local conformal planes. They keep disks round, and turn their error into a scale at each point.
#pragma once

#include <memory>

#include "map/earth/ellipsoid.hpp"

namespace spread::gis {

// In metres, and true to scale at its centre. Points come from the ellipsoid's sphere.
class Chart {
 public:
  // Stereographic: serves L2 anywhere, and L∞ at a pole, where no plane keeps east and north.
  static std::unique_ptr<Chart> round(const Ellipsoid& ellipsoid, Vec3 centre);
  // Mercator: its axes are east and north everywhere.
  static std::unique_ptr<Chart> square(const Ellipsoid& ellipsoid, Vec3 centre);
  virtual ~Chart() = default;

  // The metric to solve in.
  virtual Metric metric() const = 0;
  virtual Vec to_plane(Vec3 at) const = 0;
  // The point on the sphere, with the directions of the plane's axes there.
  virtual Frame frame(Vec at) const = 0;

  // Metres in the plane for one on the ground: here, and anywhere within a distance of here.
  double scale(Vec3 at) const { return scale(at, 0).low; }
  Range scale(Vec3 at, double within) const;
  // Two radii in the plane: one that stays within this radius on the ground, and one that holds all of it.
  Range radii(Vec3 at, double radius) const;

  // The same for an angle on the sphere.
  virtual double inner(Vec3 at, double angle) const = 0;
  // How much the plane's axes and straight lines may turn from the ground's over a distance, in radians.
  virtual double turn(Vec3 at, double within) const = 0;

 protected:
  explicit Chart(const Ellipsoid& ellipsoid) : ellipsoid_(ellipsoid) {}
  const Ellipsoid& ellipsoid() const { return ellipsoid_; }

 private:
  // Metres in the plane for one radian, within an angle of a point.
  virtual Range stretch(Vec3 at, double angle) const = 0;
  virtual double outer(Vec3 at, double angle) const = 0;

  const Ellipsoid& ellipsoid_;
};

}  // namespace spread::gis
