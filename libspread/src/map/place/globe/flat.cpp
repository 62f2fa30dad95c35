#include "map/place/globe/flat.hpp"

#include "map/place/globe/cutting.hpp"

namespace spread::gis {

namespace {

// East and north turn too fast for squares where points may pass a pole.
bool nears_pole(const World& world, std::span<const Index> points) {
  const double spread = std::sqrt(static_cast<double>(points.size()));
  return std::any_of(points.begin(), points.end(), [&](Index i) {
    const double reach = std::min(world.radius[i], world.need(i) * spread) + world.need(i) + 1;
    return length(Vec{world.home[i].x, world.home[i].y}) < std::min(0.5, reach / world.ellipsoid.radius());
  });
}

// A point that may go much further than most hardly tightens a bound, but it would blur the plane's scale.
Points without_rovers(const World& world, std::span<const Index> points) {
  std::vector<double> radii;
  for (const Index i : points) radii.push_back(world.radius[i]);
  std::nth_element(radii.begin(), radii.begin() + radii.size() / 2, radii.end());
  const double limit =
      std::max(rover_ratio * radii[radii.size() / 2], least_rover_angle * world.ellipsoid.radius());
  Points kept;
  std::copy_if(points.begin(), points.end(), std::back_inserter(kept),
               [&](Index i) { return world.radius[i] <= limit; });
  return kept;
}

}  // namespace

Flat::Flat(const World& world, std::span<const Index> points)
    : world(world), cap(cap_around(world.home, points)) {
  const bool is_square = world.options.metric == Metric::linf && !nears_pole(world, points);
  chart = is_square ? Chart::square(world.ellipsoid, cap.centre) : Chart::round(world.ellipsoid, cap.centre);
  corner = diagonal(world.options.metric) / diagonal(chart->metric());
}

double Flat::outer_radius(Index point) const {
  return chart->radii(world.home[point], corner * world.radius[point]).high;
}

double Flat::on_ground(double distance, double reach) const {
  const double within = cap.angle * world.ellipsoid.radius() + root2 * reach;
  const double metres = distance / chart->scale(cap.centre, within).low;
  const double turn = chart->turn(cap.centre, within);
  if (turn == 0 || !std::isfinite(metres)) return metres;
  return metres * std::min(root2, 1 + root2 * turn * std::min(1.0, root2 * metres / within));
}

Bounds prove(const World& world, std::span<const Index> points, Control control) {
  if (points.size() < 2) return {};
  const Points kept = without_rovers(world, points);
  const Flat flat(world, kept);
  Problem problem;
  double reach = 0;
  for (const Index i : kept) {
    control.check();
    const double radius = flat.outer_radius(i);
    const Vec home = flat.chart->to_plane(world.home[i]);
    if (!(radius + length(home) < max_length)) continue;
    problem.home.push_back(home);
    problem.radius.push_back(radius);
    if (!world.size.empty()) problem.size.push_back(world.size[i]);
    reach = std::max(reach, world.radius[i]);
  }
  const Options options{
      .metric = flat.chart->metric(), .method = Method::centers, .spacing = world.options.spacing};
  const Solution solution = solve(problem, options, control);
  const double closest = flat.on_ground(solution.upper_bound, reach);
  if (world.size.empty()) return {closest, closest};
  // The pair that a spacing holds closest may be any distance apart.
  return {closest, solution.spacing_bound * flat.on_ground(max_length, reach) / max_length};
}

}  // namespace spread::gis
