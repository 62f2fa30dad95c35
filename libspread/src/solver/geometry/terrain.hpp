// Where points may stand, beyond their radius. The caller owns the shapes.
#pragma once

#include "solver/geometry/vec.hpp"

namespace spread {

// How far a position is from the nearest edge: positive on the permitted side.
struct Clearance {
  double distance = infinity;
  Vec away;  // the unit direction in which the distance grows
};

// Called from several threads at once. A distance may be too near zero but never too far from it, and
// its sign must be right: the solver takes every position within it to be on the same side.
class Terrain {
 public:
  virtual ~Terrain() = default;

  // To the edge of the area that the point must never leave, as a Euclidean distance. Home always
  // counts as inside, whatever this says.
  virtual Clearance boundary(Index point, Vec at) const = 0;

  // To the nearest obstacle, in the run's metric; negative inside a solid one. Only the distances below
  // `reach` matter, so any value from `reach` up may stand for the others.
  virtual Clearance obstacle(Vec at, double reach) const = 0;

  virtual bool has_obstacles() const = 0;
};

}  // namespace spread
