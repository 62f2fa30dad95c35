// Where a run's lengths are measured: a grid, the ellipsoid, or the plane of a map.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "place/run.hpp"

namespace spread::gis {

class Constraints;

// A point's journey on the ground.
struct Move {
  double distance = 0;  // metres, in the run's metric
  double azimuth = 0;
};

// Positions are in the surface's own coordinates, and the figures of a Solution in metres.
class Surface {
 public:
  virtual ~Surface() = default;

  virtual const std::vector<Vec>& homes() const = 0;
  virtual Solution solve(const Constraints& constraints, Control control) = 0;
  // Brings gaps, statuses and the closest pair up to date with positions that have changed.
  virtual void measure(Solution& solution, Control control) const = 0;

  // So far along the way from home to a position.
  virtual Vec between(Vec home, Vec position, double share) const { return home + share * (position - home); }
  // Into the layer's CRS. A position that has no coordinates there becomes infinite.
  virtual void unproject(std::size_t layer, std::span<Vec> positions) const = 0;
  // To the written positions of some of a layer's points.
  virtual std::vector<Move> moves(std::size_t layer, std::span<const Index> points,
                                  std::span<const Vec> written) const = 0;

  // What a user should hear about this choice of surface.
  std::vector<std::string> notes;
};

// Chooses the surface and puts the points on it. The layers are all located, or none is.
std::unique_ptr<Surface> project(const Run& run, Control control);

// A pair with this share of what it needs is not crowded.
inline constexpr double enough = 1 - 1e-4;

}  // namespace spread::gis
