// The constraints as the solver asks about them: quickly, and from any thread.
#pragma once

#include "map/boundaries/constraints.hpp"
#include "map/boundaries/trace.hpp"

namespace spread::gis {

// Distances are in the space's units, and mean what Terrain's do.
class Outlines {
 public:
  Outlines(const Constraints& constraints, const Space& space, Control control);

  bool holds(Index point) const { return !constraints_.polygons_of(point).empty(); }
  bool has_obstacles() const { return constraints_.has_obstacles(); }
  Clearance boundary(Index point, const Frame& frame) const;
  Clearance obstacle(const Frame& frame, double reach, Metric metric) const;

 private:
  const Constraints& constraints_;
  double inset_;
  std::vector<Edges> polygons_;
  std::vector<Edges> solids_;  // layer by layer, since those of two layers may overlap
  Edges lines_;
};

}  // namespace spread::gis
