// How far apart a number of points can be inside a convex region. Each figure is a proved upper bound.
#pragma once

#include <array>
#include <cstddef>

#include "solver/geometry/metric.hpp"

namespace spread {

// For `count` points from 2 up, in L2, by Oler's inequality.
double bound_in_convex(double count, double area, double perimeter);
// The same in a disk, and exact up to seven points.
double bound_in_disk(double count, double radius);
// In L∞, exactly.
double bound_in_box(double count, Vec extent);

// A convex region around some disks, held as its extent in a fixed set of directions. For squares the
// four axes give their bounding box.
class Enclosure {
 public:
  static constexpr std::size_t sides = 48;

  explicit Enclosure(AnyMetric metric) : stride_(metric.round ? 1 : sides / 4) { extent_.fill(-infinity); }
  void add(Vec centre, double radius);
  // How far the disk sticks out: negative inside.
  double excess(Vec centre, double radius) const;
  double bound(double count) const;

 private:
  std::size_t stride_;  // from one direction that is used to the next
  std::array<double, sides> extent_{};
};

}  // namespace spread
