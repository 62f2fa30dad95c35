// Polygons, lines and points, as plain coordinates.
#pragma once

#include <vector>

#include "solver/geometry/vec.hpp"

namespace spread::gis {

// A line, a lone point, or a closed ring with the inside on its left.
using Path = std::vector<Vec>;

// The shell, and then the holes.
using Polygon = std::vector<Path>;

// Single parts, none of them empty.
struct Shapes {
  std::vector<Polygon> polygons;
  std::vector<Path> lines;  // and points
};

// Positive if the ring runs anticlockwise.
inline double signed_area(const Path& ring) {
  double twice = 0;
  for (std::size_t k = 2; k < ring.size(); ++k) twice += cross(ring[k - 1] - ring[0], ring[k] - ring[0]);
  return twice / 2;
}

}  // namespace spread::gis
