// Points, vectors and boxes in the plane.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

namespace spread {

using Index = std::uint32_t;
inline constexpr Index no_index = std::numeric_limits<Index>::max();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct Vec {
  double x = 0;
  double y = 0;

  friend bool operator==(Vec, Vec) = default;
  friend Vec operator+(Vec a, Vec b) { return {a.x + b.x, a.y + b.y}; }
  friend Vec operator-(Vec a, Vec b) { return {a.x - b.x, a.y - b.y}; }
  friend Vec operator*(double k, Vec a) { return {k * a.x, k * a.y}; }
  Vec& operator+=(Vec b) { return *this = *this + b; }
  Vec& operator-=(Vec b) { return *this = *this - b; }
};

inline double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y; }
inline double cross(Vec a, Vec b) { return a.x * b.y - a.y * b.x; }
inline double square(Vec a) { return dot(a, a); }
inline double length(Vec a) { return std::sqrt(square(a)); }

struct Box {
  Vec low{infinity, infinity};
  Vec high{-infinity, -infinity};

  void add(Vec p, double margin = 0) {
    low = {std::min(low.x, p.x - margin), std::min(low.y, p.y - margin)};
    high = {std::max(high.x, p.x + margin), std::max(high.y, p.y + margin)};
  }
  bool meets(const Box& other) const {
    return std::max(std::max(low.x - other.high.x, other.low.x - high.x),
                    std::max(low.y - other.high.y, other.low.y - high.y)) <= 0;
  }
  Vec centre() const { return 0.5 * (low + high); }
  Vec extent() const { return high - low; }
  // From the nearest point of the box to p; zero inside.
  Vec offset(Vec p) const {
    return {p.x - std::min(std::max(p.x, low.x), high.x), p.y - std::min(std::max(p.y, low.y), high.y)};
  }
};

}  // namespace spread
