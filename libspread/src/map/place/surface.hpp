// Where a run's lengths are measured: a grid, the ellipsoid, or the plane of a map.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "map/earth/ellipsoid.hpp"
#include "map/request/point_list.hpp"

namespace spread::gis {

class Constraints;

// In the terms of PointList::spacing. With no spacing, the closest pair is maximised up to the ceiling.
struct Aim {
  double spacing = 0;
  double ceiling = infinity;
};

// Positions are in the surface's own coordinates. A Solution's distances are in metres, and its
// spacings compare with PointList::spacing.
class Surface {
 public:
  virtual ~Surface() = default;

  virtual const std::vector<Vec>& homes() const = 0;
  // The solution at the zoom before, which the next ones keep to. It must outlive them.
  virtual void follow(const Solution& coarser) = 0;
  // Sets what the next two are for. At first it is the list's own spacing.
  virtual void aim_at(Aim aim) = 0;
  // From home, each time. The constraints are the same each time.
  virtual Solution solve(const Constraints& constraints, Control control) = 0;
  // Brings gaps, statuses and the closest pair up to date with positions that have changed.
  virtual void measure(Solution& solution, Control control) = 0;

  // Within each stack, brings the points of a group together, and keeps each on its side of the zoom before.
  virtual void arrange_stacks(Solution& solution, Control control) = 0;
  // For a hidden point the nearest shown one, if there is any. For a shown point, itself.
  virtual std::vector<Index> nearest_shown(const Solution& solution, Control control) const = 0;

  // So far along the way from home to a position.
  virtual Vec between(Vec home, Vec position, double share) const { return home + share * (position - home); }
  // Into the layer's CRS, for some of its points. A position with no coordinates there becomes infinite.
  virtual void unproject(std::size_t layer, std::span<const Index> points,
                         std::span<Vec> positions) const = 0;
  // From those points' homes to their written positions.
  virtual std::vector<Move> moves(std::size_t layer, std::span<const Index> points,
                                  std::span<const Vec> written) const = 0;
};

enum class Measure { grid, ellipsoid, map };
// The layers are all located, or none is.
Measure measure_of(const PointList& list);

// Puts the points on the surface that they are measured on.
std::unique_ptr<Surface> project(const PointList& list, std::vector<std::string>& notes, Control control);

std::unique_ptr<Surface> grid_surface(const PointList& list);
std::unique_ptr<Surface> globe_surface(const PointList& list, Control control);
std::unique_ptr<Surface> map_surface(const PointList& list, const Crs& map, Control control);

}  // namespace spread::gis
