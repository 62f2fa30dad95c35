// Three dimensions, in which a plane and a sphere can be treated alike.
#pragma once

#include <numbers>

#include "solver/solve.hpp"

namespace spread::gis {

inline constexpr double pi = std::numbers::pi;
inline constexpr double degree = pi / 180;
inline constexpr double root2 = std::numbers::sqrt2;

inline double norm(Vec v, Metric metric) {
  return metric == Metric::l2 ? length(v) : std::max(std::abs(v.x), std::abs(v.y));
}

// The longest straight line that is 1 long in the metric.
inline double diagonal(Metric metric) { return metric == Metric::l2 ? 1 : root2; }

struct Range {
  double low = infinity;
  double high = -infinity;

  void add(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

struct Vec3 {
  double x = 0;
  double y = 0;
  double z = 0;

  double operator[](int axis) const { return axis == 0 ? x : (axis == 1 ? y : z); }
  friend bool operator==(Vec3, Vec3) = default;
  friend Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Vec3 operator*(double k, Vec3 a) { return {k * a.x, k * a.y, k * a.z}; }
  friend double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
  friend double square(Vec3 a) { return dot(a, a); }
  friend double length(Vec3 a) { return std::sqrt(square(a)); }
};

// Between two unit vectors; exact for near and for opposite ones.
inline double angle_between(Vec3 a, Vec3 b) { return 2 * std::atan2(length(a - b), length(a + b)); }

struct Box3 {
  Vec3 low{infinity, infinity, infinity};
  Vec3 high{-infinity, -infinity, -infinity};

  void add(Vec3 p) { add({p, p}); }
  void add(const Box3& b) {
    low = {std::min(low.x, b.low.x), std::min(low.y, b.low.y), std::min(low.z, b.low.z)};
    high = {std::max(high.x, b.high.x), std::max(high.y, b.high.y), std::max(high.z, b.high.z)};
  }
  Vec3 centre() const { return 0.5 * (low + high); }
  int longest_axis() const {
    const Vec3 side = high - low;
    return side.x >= side.y && side.x >= side.z ? 0 : (side.y >= side.z ? 1 : 2);
  }
  double square_distance(Vec3 p) const {
    const Vec3 nearest{std::min(std::max(p.x, low.x), high.x), std::min(std::max(p.y, low.y), high.y),
                       std::min(std::max(p.z, low.z), high.z)};
    return square(p - nearest);
  }
};

// The view from one point of a plane or of the unit sphere, with two axes.
struct Frame {
  Vec3 origin;
  Vec3 x{1, 0, 0};
  Vec3 y{0, 1, 0};
  Vec3 up{};  // the origin again on the sphere, and zero on a plane

  static Frame on_plane(Vec at) { return {{at.x, at.y, 0}}; }
  // East and north. At a pole they are those of longitude 0.
  static Frame on_sphere(Vec3 at) {
    const double ring = length(Vec{at.x, at.y});
    const Vec out = ring > 0 ? (1 / ring) * Vec{at.x, at.y} : Vec{1, 0};
    return {at, {-out.y, out.x, 0}, {-at.z * out.x, -at.z * out.y, ring}, at};
  }

  // On the sphere, this is the stereographic projection.
  Vec flatten(Vec3 p) const {
    const Vec3 step = p - origin;
    return (1 / std::max(1 + 0.5 * dot(step, up), 1e-15)) * Vec{dot(step, x), dot(step, y)};
  }
};

// A round region of the unit sphere.
struct Cap {
  Vec3 centre;
  double angle = 0;
};

}  // namespace spread::gis
