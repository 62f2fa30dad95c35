// Distances to a set of straight edges, on a plane or on the sphere.
#pragma once

#include "map/earth/space_tree.hpp"

namespace spread::gis {

struct Edge {
  static constexpr std::size_t per_leaf = 4;

  Vec3 from;
  Vec3 to;
  double slack = 0;  // the true line is within this of the edge

  Box3 box() const {
    Box3 box{from, from};
    box.add(to);
    return box;
  }
  Vec3 centre() const { return 0.5 * (from + to); }
  double weight() const { return slack; }
};

inline Clearance nearer(Clearance a, Clearance b) { return a.distance <= b.distance ? a : b; }

// Distances and directions are those of the frame's flattened view, less the slack.
class Edges {
 public:
  Edges() = default;
  Edges(std::vector<Edge> edges, Control control) : tree_(std::move(edges), control) {}

  // For lines and points. Infinite if none is within reach.
  Clearance to_lines(const Frame& frame, Metric metric, double reach) const;
  // For rings with the inside on their left: positive inside, or positive outside.
  Clearance inside(const Frame& frame) const { return to_rings(frame, Metric::l2, 1); }
  Clearance outside(const Frame& frame, Metric metric) const { return to_rings(frame, metric, -1); }

 private:
  struct Nearest;
  Nearest nearest(const Frame& frame, Metric metric, double reach) const;
  Clearance to_rings(const Frame& frame, Metric metric, double sign) const;

  SpaceTree<Edge> tree_;
};

}  // namespace spread::gis
