// The shape that a radius on the ground takes in the plane of a map.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <span>

#include "map/earth/ellipsoid.hpp"
#include "solver/runtime/control.hpp"

namespace spread::gis {

// Between longitude and latitude and the map. What has no place in the other becomes infinite.
struct MapProjection {
  std::function<void(std::span<Vec>)> to_map;
  std::function<void(std::span<Vec>)> from_map;
};

// Offsets are from the home's place on the map.
class Footprint {
 public:
  struct Disk {
    Vec home;  // longitude and latitude
    Vec on_map;
    double radius;
  };
  // Many at once, so that the map is asked in batches.
  static std::vector<Footprint> of(const Ellipsoid& ellipsoid, const MapProjection& map,
                                   std::span<const Disk> disks, Metric metric, Control control);

  Footprint() = default;  // of a pinned point
  // Nothing but a disk in the map's plane.
  explicit Footprint(double radius) : radius_(radius), outer_radius_(infinity) {}

  // Whether the shape is so near the metric's own disk that `radius` says all.
  bool is_plain() const { return !corners_ && east_ == Vec{}; }
  // A disk that holds the shape.
  double radius() const { return radius_; }
  // A disk that holds every place within the radius on the ground, for proofs.
  double outer_radius() const { return outer_radius_; }
  Clearance clearance(Vec offset, Metric metric) const;

 private:
  static constexpr int rays = 48;
  using Star = std::array<Vec, rays>;
  class Fitter;

  // The images of the radius eastwards and northwards; or, where the map bends too much for that, corners.
  Vec east_;
  Vec north_;
  std::shared_ptr<const Star> corners_;
  double radius_ = 0;
  double outer_radius_ = 0;
};

}  // namespace spread::gis
