#include "map/place/plane.hpp"

#include "map/boundaries/constraints.hpp"
#include "solver/grouping/sides.hpp"
#include "solver/hide/hide.hpp"
#include "solver/hide/measure.hpp"

namespace spread::gis {
namespace {

// Between metres and the plane's units.
void scale_figures(Solution& solution, double factor) {
  if (factor == 1) return;
  for (double& gap : solution.gap) gap *= factor;
  for (double* figure : {&solution.closest_before, &solution.closest, &solution.upper_bound,
                         &solution.spacing_reached, &solution.spacing_bound}) {
    *figure *= factor;
  }
}

}  // namespace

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
  Solution solution = solve_or_hide(control);
  scale_figures(solution, unit_);
  return solution;
}

Solution Plane::solve_or_hide(Control control) {
  if (!list_.hides()) return spread::solve(problem_, options_, control);
  Hiding wishes{list_.priorities(), {}};
  if (coarser_ == nullptr) return solve_hiding(problem_, options_, wishes, control);
  for (const Status status : coarser_->status) wishes.required.push_back(status != Status::hidden);
  Problem problem = problem_;
  problem.start = coarser_->position;
  return solve_hiding(problem, options_, wishes, control);
}

void Plane::measure(Solution& solution, Control control) {
  scale_figures(solution, 1 / unit_);
  measure_shown(problem_, options_, solution, control);
  scale_figures(solution, unit_);
}

void Plane::arrange_stacks(Solution& solution, Control control) {
  const std::vector<std::int32_t> group = list_.point_groups();
  if (group.empty() && coarser_ == nullptr) return;
  const Grouping groups{group, problem_.size};
  scale_figures(solution, 1 / unit_);
  gather_groups(problem_, options_, groups, solution, control);
  if (coarser_ != nullptr) keep_sides(problem_, options_.metric, groups, *coarser_, solution, control);
  scale_figures(solution, unit_);
}

std::vector<Index> Plane::nearest_shown(const Solution& solution, Control control) const {
  return spread::nearest_shown(solution, options_.metric, control);
}

Clearance Plane::boundary(Index point, Vec at) const {
  const Clearance own = fence(point, at);
  return outlines_ ? nearer(own, outlines_->boundary(point, Frame::on_plane(at))) : own;
}

Clearance Plane::obstacle(Vec at, double reach) const {
  return outlines_ ? outlines_->obstacle(Frame::on_plane(at), reach, options_.metric) : Clearance{};
}

}  // namespace spread::gis
