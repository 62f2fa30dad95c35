// The grid to which vector tiles round their points, in metres of Web Mercator.
#pragma once

#include <optional>

#include "solver/geometry/vec.hpp"

namespace spread::gis {

class TileGrid {
 public:
  // `extent` is the number of steps across a tile.
  TileGrid(int zoom, int extent);

  // The furthest that `snapped` moves a point.
  double rounding() const;
  // The nearest node that is on no tile's edge, where readers would find the point in two tiles. None north
  // or south of the map.
  std::optional<Vec> snapped(Vec point) const;

 private:
  double along_axis(double value) const;

  int extent_;
  double step_;
};

}  // namespace spread::gis
