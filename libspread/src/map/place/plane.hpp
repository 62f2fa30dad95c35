// What a layer's own grid and a map's plane have in common: one call of the solver serves all points.
#pragma once

#include <optional>

#include "map/boundaries/outlines.hpp"
#include "map/place/surface.hpp"

namespace spread::gis {

class Plane : public Surface, private Terrain {
 public:
  const std::vector<Vec>& homes() const override { return problem_.home; }
  void aim_at(Aim aim) override;
  Solution solve(const Constraints& constraints, Control control) override;
  void measure(Solution& solution, Control control) override;
  void follow(const Solution& coarser) override { coarser_ = &coarser; }
  void arrange_stacks(Solution& solution, Control control) override;
  std::vector<Index> nearest_shown(const Solution& solution, Control control) const override;

 protected:
  // The problem is in the CRS's own units, so that the solver verifies the very coordinates that are written.
  Plane(const PointList& list, Crs crs);

  // What holds a point in besides its radius and the user's shapes.
  virtual bool has_fences() const { return false; }
  virtual Clearance fence(Index /*point*/, Vec /*at*/) const { return {}; }

  const PointList& list_;
  const Crs crs_;
  const double unit_;
  Options options_;
  Problem problem_;

 private:
  Clearance boundary(Index point, Vec at) const override;
  Clearance obstacle(Vec at, double reach) const override;
  bool has_obstacles() const override { return outlines_ && outlines_->has_obstacles(); }
  Solution solve_or_hide(Control control);

  std::optional<Outlines> outlines_;
  const Solution* coarser_ = nullptr;
};

}  // namespace spread::gis
