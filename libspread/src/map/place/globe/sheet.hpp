// Solves some of the world's points in a plane of their own.
#pragma once

#include "map/place/globe/world.hpp"

namespace spread::gis {

// In true metres.
struct Outcome {
  double reached = infinity;       // the spacing
  double upper_bound = infinity;   // proved, for the closest pair
  double likely_bound = infinity;  // what that would be if the plane had no error
  bool keeps_ratio = true;
  Points bottleneck;
  Points crowded;  // for want of room in the sheet itself
  std::vector<Vec3> position;
};

// From their homes, as if they were alone in the world.
Outcome solve_sheet(const World& world, std::span<const Index> points, Control control);

// From where they stand, and for the world's target, among fixed points that stay where they stand.
Outcome resume_sheet(const World& world, std::span<const Index> points, std::span<const Index> fixed,
                     Control control);

}  // namespace spread::gis
