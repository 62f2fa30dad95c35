// Some points of a problem, as a problem of their own.
#pragma once

#include <vector>

#include "solver/solve.hpp"

namespace spread {

class Subset : private Terrain {
 public:
  // Has no start. The whole problem's terrain must outlive it.
  Subset(const Problem& whole, std::vector<Index> points)
      : terrain_(whole.terrain), points_(std::move(points)) {
    for (const Index i : points_) {
      problem.home.push_back(whole.home[i]);
      problem.radius.push_back(whole.radius[i]);
      if (!whole.size.empty()) problem.size.push_back(whole.size[i]);
    }
    if (terrain_ != nullptr) problem.terrain = this;
  }
  Subset(const Subset&) = delete;
  Subset& operator=(const Subset&) = delete;

  // For each point of the subset, its index in the whole.
  const std::vector<Index>& points() const { return points_; }

  Problem problem;

 private:
  Clearance boundary(Index point, Vec at) const override { return terrain_->boundary(points_[point], at); }
  Clearance obstacle(Vec at, double reach) const override { return terrain_->obstacle(at, reach); }
  bool has_obstacles() const override { return terrain_->has_obstacles(); }

  const Terrain* terrain_;
  std::vector<Index> points_;
};

}  // namespace spread
