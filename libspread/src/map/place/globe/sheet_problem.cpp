#include "map/place/globe/sheet_problem.hpp"

#include "map/earth/blocks.hpp"

namespace spread::gis {

SheetProblem::SheetProblem(const World& world, std::span<const Index> points, std::span<const Index> fixed,
                           Control control)
    : world_(world), points_(points), fixed_(fixed), flat_(world, points) {
  problem.home.resize(size());
  problem.radius.resize(size());
  for_each_point(size(), control, [&](std::size_t k) {
    const Index i = point(k);
    const bool is_fixed = k >= points.size();
    problem.home[k] = chart().to_plane(is_fixed ? world.position[i] : world.home[i]);
    problem.radius[k] = is_fixed ? 0 : chart().radii(world.home[i], world.radius[i]).low;
  });
  if (has_obstacles() || std::any_of(points.begin(), points.end(), [&](Index i) { return world.is_held(i); }))
    problem.terrain = this;
}

// A large symbol reaches into another scale.
double SheetProblem::scale_at(std::size_t k, Vec3 place) const {
  const double need = world_.need(point(k));
  const double turn = std::min(1.0, chart().turn(place, need));
  const double here = chart().scale(place);
  const double around = world_.size.empty() ? here : std::min(2 * here, chart().scale(place, need / 4).high);
  return flat_.corner * around * (1 + turn * turn / 8);
}

double SheetProblem::scale_growth(std::size_t k) const {
  const Index i = point(k);
  const double way =
      std::min(world_.radius[i], world_.need(i) * std::sqrt(static_cast<double>(points_.size())));
  return chart().scale(world_.home[i], diagonal(world_.options.metric) * way).high /
             chart().scale(world_.home[i]) -
         1;
}

bool SheetProblem::set_scales(std::vector<double>& scales) {
  const auto [least, most] = std::minmax_element(scales.begin(), scales.end());
  const bool is_even = *most <= *least * (1 + even_scale);
  common_scale_ = is_even ? *most : 0;
  if (is_even) std::fill(scales.begin(), scales.end(), common_scale_);
  problem.size.clear();
  for (std::size_t k = 0; k < size() && !(is_even && world_.size.empty()); ++k)
    problem.size.push_back(world_.size_of(point(k)) * scales[k]);
  return is_even;
}

Solution SheetProblem::present() const {
  Solution solution;
  solution.position = problem.home;
  solution.status.resize(size());
  for (std::size_t k = 0; k < size(); ++k) {
    const Index i = point(k);
    const bool has_moved = k < points_.size() && world_.position[i] != world_.home[i];
    if (has_moved) solution.position[k] = chart().to_plane(world_.position[i]);
    solution.status[k] = world_.is_shown(i) ? status_of(false, has_moved) : Status::hidden;
  }
  return solution;
}

Clearance SheetProblem::in_plane(Clearance clearance, const Frame& frame) const {
  if (!std::isfinite(clearance.distance)) return clearance;
  const double angle = 2 * std::atan(std::abs(clearance.distance) / 2);
  return {std::copysign(chart().inner(frame.origin, angle), clearance.distance), clearance.away};
}

Clearance SheetProblem::boundary(Index k, Vec at) const {
  if (!world_.is_held(point(k))) return {};
  const Frame frame = chart().frame(at);
  return in_plane(world_.outlines->boundary(world_.source[point(k)], frame), frame);
}

Clearance SheetProblem::obstacle(Vec at, double reach) const {
  const Frame frame = chart().frame(at);
  const double angle = 2 * reach * world_.ellipsoid.most_angle_per_metre() / chart().scale(frame.origin);
  return in_plane(world_.outlines->obstacle(frame, angle, chart().metric()), frame);
}

}  // namespace spread::gis
