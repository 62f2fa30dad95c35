// The lattice δΛ, and the sites of it that are taken.
#pragma once

#include <cstdint>
#include <utility>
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

// When a matching may stop before it is a maximum one.
struct Phases {
  std::size_t most = SIZE_MAX;
  double least_gain = 0;       // of a phase, as a share of the points that are left
  bool stop_at_proof = false;  // that not all can be matched; the Hall set may then be larger than it need be
};

struct Lattice {
  double pitch = 1;
  Vec origin;
  Vec axis{1, 0};  // a unit vector; squares need this one
  // The paper has no leeway and no limit on the phases. Under either, a failure proves nothing.
  double leeway = 0;  // in pitches: disks may claim sites this far outside
  Phases phases{};

  Vec to_units(Vec at) const { return {dot(axis, at - origin) / pitch, cross(axis, at - origin) / pitch}; }
  Vec from_units(Vec at) const { return origin + pitch * (at.x * axis + at.y * Vec{-axis.y, axis.x}); }
};

// Stored as intervals along the rows. Free sites are never stored, so memory follows the number of points
// and not the area of their disks.
class TakenSites {
 public:
  // The nearest free columns at or before, and at or after, the site.
  std::pair<std::int64_t, std::int64_t> free_around(Site site) const {
    if (rows_.empty()) return {site.column, site.column};
    const std::vector<Interval>& taken = rows_[slot_of(site.row)].taken;
    const std::size_t k = first_reaching(taken, site.column);
    if (k == taken.size() || taken[k].first > site.column) return {site.column, site.column};
    return {taken[k].first - 1, taken[k].last + 1};
  }
  void take(Site site);

 private:
  struct Interval {
    std::int64_t first;
    std::int64_t last;
  };
  struct Row {
    std::int64_t number = 0;
    std::vector<Interval> taken;
  };

  static std::size_t first_reaching(const std::vector<Interval>& taken, std::int64_t column) {
    std::size_t first = 0;
    for (std::size_t count = taken.size(); count > 0; count /= 2)
      first += taken[first + count / 2].last < column ? count - count / 2 : 0;
    return first;
  }
  // The row's own slot, or the empty one where it would go.
  std::size_t slot_of(std::int64_t row) const {
    std::size_t slot = (static_cast<std::uint64_t>(row) * 0x9e3779b97f4a7c15) >> shift_;
    while (!rows_[slot].taken.empty() && rows_[slot].number != row) slot = (slot + 1) & (rows_.size() - 1);
    return slot;
  }

  std::vector<Row> rows_;  // an open hash table: std::unordered_map would take most of a matching's time
  std::size_t used_ = 0;
  int shift_ = 61;
};

}  // namespace spread
