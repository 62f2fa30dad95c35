#include "io/spreading/tile_grid.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "map/options/settings.hpp"

namespace spread::gis {
namespace {

double world_width() { return pixel_size(0, 1); }

}  // namespace

TileGrid::TileGrid(int zoom, int extent) : extent_(extent), step_(pixel_size(zoom, extent)) {}

double TileGrid::rounding() const { return std::numbers::sqrt2 * step_; }

std::optional<Vec> TileGrid::snapped(Vec point) const {
  if (!(std::abs(point.y) <= world_width() / 2 + step_)) return std::nullopt;
  return Vec{along_axis(std::remainder(point.x, world_width())), along_axis(point.y)};
}

double TileGrid::along_axis(double value) const {
  const double steps = (value + world_width() / 2) / step_;
  double node = std::round(steps);
  if (std::fmod(node, extent_) == 0) node += steps < node ? -1 : 1;
  return std::clamp(node, 1.0, std::round(world_width() / step_) - 1) * step_ - world_width() / 2;
}

}  // namespace spread::gis
