// The plane for some of the world's points, and what can be proved in it.
#pragma once

#include "map/earth/chart.hpp"
#include "map/place/globe/world.hpp"

namespace spread::gis {

// Where L∞ has to be solved with disks, these lie inside the squares that points may move in, and around
// the squares of their symbols.
struct Flat {
  Flat(const World& world, std::span<const Index> points);

  // In the plane. It holds every place that the point may go to.
  double outer_radius(Index point) const;
  // At least the true distance of two points that are so far apart in the plane, and `reach` from their
  // homes.
  double on_ground(double distance, double reach) const;

  const World& world;
  Cap cap;
  std::unique_ptr<Chart> chart;
  double corner = 1;  // how much larger a symbol's disk is than the symbol
};

struct Bounds {
  double closest = infinity;
  double spacing = infinity;
};

inline Bounds least_of(Bounds a, Bounds b) {
  return {std::min(a.closest, b.closest), std::min(a.spacing, b.spacing)};
}

// What these points alone prove about every placement of the world.
Bounds prove(const World& world, std::span<const Index> points, Control control);

}  // namespace spread::gis
