#include "map/place/plane.hpp"

#include "map/boundaries/constraints.hpp"

namespace spread::gis {

Plane::Plane(const PointList& list, Crs crs)
    : list_(list),
      crs_(std::move(crs)),
      unit_(crs_.unit()),
      options_(list.options(unit_)),
      problem_(list.problem(unit_)) {}

void Plane::aim_at(Aim aim) {
  options_.spacing = aim.spacing / unit_;
  options_.ceiling = aim.ceiling / unit_;
}

Solution Plane::solve(const Constraints& constraints, Control control) {
  if (!constraints.empty() && !outlines_) {
    const Space space{.crs = crs_,
                      .lift = [](Vec at) { return Frame::on_plane(at).origin; },
                      .homes = problem_.home,
                      .unit = unit_,
                      .is_flat = true};
    outlines_.emplace(constraints, space, control);
  }
  if (outlines_ || has_fences()) problem_.terrain = this;
  return in_metres(spread::solve(problem_, options_, control));
}

void Plane::measure(Solution& solution, Control control) {
  Problem placed = problem_;
  placed.home = solution.position;
  Options options = options_;
  options.method = Method::centers;
  Solution measured = in_metres(spread::solve(placed, options, control));
  for (std::size_t i = 0; i < placed.home.size(); ++i) {
    solution.status[i] = status_of(measured.status[i] == Status::crowded, placed.home[i] != problem_.home[i]);
  }
  solution.gap = std::move(measured.gap);
  solution.closest = measured.closest;
  solution.spacing_reached = measured.spacing_reached;
  solution.obstructed = measured.obstructed;
}

Clearance Plane::boundary(Index point, Vec at) const {
  const Clearance own = fence(point, at);
  return outlines_ ? nearer(own, outlines_->boundary(point, Frame::on_plane(at))) : own;
}

Clearance Plane::obstacle(Vec at, double reach) const {
  return outlines_ ? outlines_->obstacle(Frame::on_plane(at), reach, options_.metric) : Clearance{};
}

Solution Plane::in_metres(Solution solution) const {
  if (unit_ == 1) return solution;
  for (double& gap : solution.gap) gap *= unit_;
  for (double* figure : {&solution.closest_before, &solution.closest, &solution.upper_bound,
                         &solution.spacing_reached, &solution.spacing_bound}) {
    *figure *= unit_;
  }
  return solution;
}

}  // namespace spread::gis
