// The lattice δΛ, and the sites of it that are taken.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "solver/geometry/metric.hpp"

namespace spread {

struct Site {
  std::int64_t column = 0;
  std::int64_t row = 0;
};

// In lattice units, where neighbouring sites are 1 apart.
template <class M>
Vec position(Site site) {
  const auto row = static_cast<double>(site.row);
  return {static_cast<double>(site.column) + M::row_shift * row, M::row_height * row};
}

// The site at the lower left of the parallelogram that holds the position.
template <class M>
Site site_below(Vec at) {
  const double row = at.y / M::row_height;
  return {static_cast<std::int64_t>(std::floor(at.x - M::row_shift * row)),
          static_cast<std::int64_t>(std::floor(row))};
}

struct Lattice {
  double pitch = 1;
  Vec origin;
  Vec axis{1, 0};  // a unit vector; squares need this one
  // Liberties that the paper does not take, and under which a failure proves nothing.
  double leeway = 0;                   // in pitches: disks may claim sites this far outside
  std::size_t most_phases = SIZE_MAX;  // of the matching

  Vec to_units(Vec at) const { return {dot(axis, at - origin) / pitch, cross(axis, at - origin) / pitch}; }
  Vec from_units(Vec at) const { return origin + pitch * (at.x * axis + at.y * Vec{-axis.y, axis.x}); }
};

// Stored as runs along the rows. Free sites are never stored, so memory follows the number of points
// and not the area of their disks.
class TakenSites {
 public:
  // The nearest free columns at or before, and at or after, the site.
  std::pair<std::int64_t, std::int64_t> free_around(Site site) const;
  void take(Site site);

 private:
  struct Run {
    std::int64_t first;
    std::int64_t last;
  };
  std::unordered_map<std::int64_t, std::vector<Run>> rows_;
};

}  // namespace spread
