// The points on the ellipsoid's sphere, while they are being spread.
#pragma once

#include <span>
#include <vector>

#include "map/boundaries/outlines.hpp"
#include "map/earth/ellipsoid.hpp"

namespace spread::gis {

// A pair with this share of its need is not crowded: the rest is within the planes' error.
inline constexpr double enough = 1 - 1e-6;

using Points = std::vector<Index>;

struct World {
  const Ellipsoid& ellipsoid;
  Options options;
  std::span<const double> radius;
  std::span<const double> size;  // may be empty
  std::vector<Vec3> home{};
  std::vector<Vec3> position{};  // equal to home while unmoved
  const Outlines* outlines = nullptr;
  // The spacing to reach. Where none was asked for, the most that the tightest spot is known to allow.
  double target = 0;

  std::size_t count() const { return home.size(); }
  bool can_move(Index i) const { return radius[i] > 0; }
  double size_of(Index i) const { return size.empty() ? 1 : size[i]; }
  // The metres that a point needs from one like it.
  double need(Index i) const { return target * size_of(i); }
  bool has_obstacles() const { return outlines != nullptr && outlines->has_obstacles(); }

  // Whether the point's symbol would have less than that share of its room from an obstacle there.
  bool is_obstructed(Index i, Vec3 at, double share) const {
    if (!has_obstacles()) return false;
    const double angle = share * need(i) / 2 * ellipsoid.angle_per_metre(at);
    return outlines->obstacle(Frame::on_sphere(at), 2 * angle, options.metric).distance < angle;
  }
};

}  // namespace spread::gis
