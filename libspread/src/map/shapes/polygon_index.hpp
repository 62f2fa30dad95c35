// Which polygons hold a point. Boost.Geometry stays behind this header, since it is slow to compile.
#pragma once

#include <memory>
#include <span>

#include "map/shapes/shapes.hpp"

namespace spread::gis {

enum class Side { outside = -1, on_boundary = 0, inside = 1 };

// Borrows the polygons, which must be valid. Safe from several threads at once.
class PolygonIndex {
 public:
  explicit PolygonIndex(std::span<const Polygon> polygons);

  // The polygons whose boxes hold the point, ascending.
  std::vector<Index> near(Vec at) const;
  Side side(Index polygon, Vec at) const;

 private:
  struct Trees;
  std::span<const Polygon> polygons_;
  std::shared_ptr<Trees> trees_;
};

}  // namespace spread::gis
