// Some of the world's points as the solver takes them: in a plane of their own, with the world's terrain.
#pragma once

#include "map/place/globe/flat.hpp"

namespace spread::gis {

// The points come first, and then the fixed ones, which are pinned where they stand.
class SheetProblem : private Terrain {
 public:
  SheetProblem(const World& world, std::span<const Index> points, std::span<const Index> fixed,
               Control control);
  SheetProblem(const SheetProblem&) = delete;
  SheetProblem& operator=(const SheetProblem&) = delete;

  std::size_t size() const { return points_.size() + fixed_.size(); }
  Index point(std::size_t k) const { return k < points_.size() ? points_[k] : fixed_[k - points_.size()]; }
  const Flat& flat() const { return flat_; }
  const Chart& chart() const { return *flat_.chart; }

  // The plane's metres for each that the point needs there.
  double scale_at(std::size_t k, Vec3 place) const;
  // By how much that can grow on the way from home, as a share.
  double scale_growth(std::size_t k) const;
  // Puts a scale for each point into the problem's sizes. Scales that hardly differ are made one, and then
  // this returns true.
  bool set_scales(std::vector<double>& scales);
  // What is not in the sizes goes into the spacing.
  double spacing_scale() const { return problem.size.empty() ? common_scale_ : 1; }

  // The positions and statuses that the points have in the world.
  Solution present() const;
  // Where on the sphere the point is at this position.
  Vec3 place_of(std::size_t k, Vec at) const {
    return at == problem.home[k] ? world_.home[points_[k]] : chart().frame(at).origin;
  }

  Problem problem;

 private:
  Clearance in_plane(Clearance clearance, const Frame& frame) const;
  Clearance boundary(Index k, Vec at) const override;
  Clearance obstacle(Vec at, double reach) const override;
  bool has_obstacles() const override { return world_.has_obstacles(); }

  const World& world_;
  std::span<const Index> points_;
  std::span<const Index> fixed_;
  Flat flat_;
  double common_scale_ = 0;
};

}  // namespace spread::gis
