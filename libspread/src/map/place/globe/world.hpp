// The points on the ellipsoid's sphere, while they are being spread.
#pragma once

#include <span>
#include <vector>

#include "map/boundaries/outlines.hpp"
#include "map/place/globe/tuning.hpp"
#include "map/place/ground.hpp"

namespace spread::gis {

using Points = std::vector<Index>;

// The values of these points, or none if there are none.
template <class T>
std::vector<T> picked(const std::vector<T>& values, const Points& points) {
  std::vector<T> some(values.empty() ? 0 : points.size());
  for (std::size_t k = 0; k < some.size(); ++k) some[k] = values[points[k]];
  return some;
}

// The points are sorted, so that the order of the rows changes nothing.
struct World {
  World(const PointList& list, const Ground& ground, Control control);

  const Ellipsoid& ellipsoid;
  Options options;
  Points source;  // each point's index in the list
  std::vector<double> radius;
  std::vector<double> size;  // may be empty, as may the next two
  std::vector<double> priority;
  std::vector<std::int32_t> group;
  std::vector<Vec3> home;
  std::vector<Vec3> position;  // equal to home while unmoved
  std::vector<char> hidden;
  const Outlines* outlines = nullptr;
  // The spacing to reach. Where none was asked for, the most that the tightest spot is known to allow.
  double target = 0;

  std::size_t count() const { return home.size(); }
  bool can_move(Index i) const { return radius[i] > 0; }
  double size_of(Index i) const { return size.empty() ? 1 : size[i]; }
  double priority_of(Index i) const { return priority.empty() ? 0 : priority[i]; }
  bool is_shown(Index i) const { return hidden[i] == 0; }
  bool is_held(Index i) const { return outlines != nullptr && outlines->holds(source[i]); }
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
