// A set of points that is solved as one, in coordinates relative to its own origin.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "solver/geometry/box_tree.hpp"
#include "solver/geometry/metric.hpp"
#include "solver/geometry/partition.hpp"
#include "solver/geometry/terrain.hpp"
#include "solver/runtime/control.hpp"

namespace spread {

struct Point {
  Vec home{};
  Vec anchor{};  // the permitted position nearest to home
  Vec at{};      // always permitted, between one step of the solver and the next
  double radius = 0;
  double size = 1;
  double keep_off = -1;  // from obstacles; negative where the point ignores them
  Index id = 0;          // in the caller's problem

  bool pinned() const { return radius == 0; }
  void pin() {
    home = anchor = at;
    radius = 0;
  }
};

// A pair needs the spacing times this.
inline double mean_size(const Point& a, const Point& b) { return 0.5 * (a.size + b.size); }

// More than rounding can change a distance between coordinates of this size.
inline double rounding_near(double coordinate) {
  return 4 * std::numeric_limits<double>::epsilon() * coordinate;
}

using Layout = std::vector<Vec>;  // a position for each point of a patch

struct Patch {
  AnyMetric metric;
  Buffer<Point> points{};
  Vec origin{};
  double rounding = 0;  // the most that adding the origin can change a distance
  const Terrain* terrain = nullptr;
  Control control{};

  std::size_t size() const { return points.size(); }
  bool has_equal_radii() const;
  bool has_movable_pair() const { return size() > 1 && count_movers() > 0; }
  std::size_t count_movers() const {
    return std::count_if(points.begin(), points.end(), [](const Point& point) { return !point.pinned(); });
  }
  Layout layout() const;
  void set_layout(const Layout& layout);
  void send_to_anchors();
  void pin(std::span<const Index> members) {
    for (const Index i : members) points[i].pin();
  }

  // Some of the points as a patch of their own, and the way back for those of them that can move.
  Patch extract(std::span<const Index> members) const;
  void write_back(const Patch& part, std::span<const Index> members);

  // Points with the same disk and size, which can stand in for each other.
  Partition stacks() const;
  // Over the positions, with each point reaching half of its share of the spacing.
  BoxTree symbol_tree(double spacing) const;
  double smallest_size() const;
  double largest_size() const;
  // The root mean square, which is the size that takes the same area.
  double typical_size() const;
  double mean_travel() const;
  // Slightly more than the spacing, so that it still holds in the caller's coordinates.
  double aim(double spacing) const;

  // From the point's boundary and obstacles. Beyond `reach`, any value from `reach` up.
  Clearance clearance(const Point& point, Vec at, double reach = 0) const;
  bool on_ground(const Point& point, Vec at) const {
    return terrain == nullptr || at == point.anchor || clearance(point, at).distance >= 0;
  }
  bool permits(const Point& point, Vec at) const {
    return metric.within(at - point.home, point.radius * (1 + 1e-14)) && on_ground(point, at);
  }
  // A permitted position near `wanted`. Where none is found, the point's present one.
  Vec confine(const Point& point, Vec wanted) const;
};

}  // namespace spread
