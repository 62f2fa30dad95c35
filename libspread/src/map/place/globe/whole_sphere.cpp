#include "map/place/globe/whole_sphere.hpp"

#include "map/place/globe/sphere_relaxation.hpp"
#include "map/place/globe/survey.hpp"

namespace spread::gis {
namespace {

// Lets the crowds grow step by step, with the points that have slack going ahead. Returns the spacing at
// which they jam, or the goal.
double inflate(SphereRelaxation& relaxation, double goal, Control control) {
  double spacing = first_sphere_share * goal;
  int jams = 0;
  for (int round = 0; round < most_sphere_rounds && jams < most_sphere_jams; ++round) {
    control.report(1.0 * round / most_sphere_rounds);
    const double excess = relaxation.push(spacing, sphere_steps);
    relaxation.swap_neighbours(slack_doublings);
    if (spacing == goal && excess < sphere_margin * goal) break;
    const double bearable = spacing - excess;
    if (excess > sphere_pressure * spacing / 2 && spacing > goal / 2) ++jams;
    spacing = std::min(goal, std::max(bearable * (1 + sphere_pressure), spacing / (1 + sphere_pressure)));
  }
  return spacing;
}

// Lowers the spacing by Newton's method until the overlaps are gone.
double release(SphereRelaxation& relaxation, double spacing, double least) {
  for (int round = 0; round < most_releases; ++round) {
    const double excess = relaxation.push(spacing, 3 * sphere_steps);
    if (excess < released_share * sphere_margin * spacing) break;
    spacing = std::max(least, spacing - std::max(excess, sphere_margin * spacing / 2));
  }
  return spacing;
}

}  // namespace

bool covers_globe(const World& world, double spacing) {
  if (world.options.metric != Metric::l2 || world.options.method != Method::refined ||
      world.outlines != nullptr || world.count() < least_sphere_points)
    return false;
  double area = 0;
  for (Index i = 0; i < world.count(); ++i) {
    const double width = std::min(world.radius[i] / roaming_spacings, spacing * world.size_of(i));
    area += std::pow(width / world.ellipsoid.radius(), 2);
  }
  return area > covered_share * 4 * pi;
}

bool spread_on_sphere(World& world, double bound, Control control) {
  const bool has_spacing = world.options.spacing > 0;
  const double wanted = std::min(world.target, bound);
  const double goal = wanted * (1 + sphere_margin);
  SphereRelaxation relaxation(world, control);
  double spacing = inflate(relaxation, goal, control.part(0, 0.7));
  if (has_spacing && spacing < goal) return false;
  spacing = release(relaxation, spacing, has_spacing ? goal : 0);

  // Take back the travel that was needed only on the way.
  for (const double pull : sphere_pulls) {
    relaxation.push(spacing, sphere_steps, pull);
    relaxation.swap_neighbours(1);
  }
  release(relaxation, spacing, has_spacing ? goal : 0);

  world.position = relaxation.confined();
  const double reached = survey(world, control).spacing_reached;
  if (reached < (has_spacing ? world.target : wanted / paper_ratio(Metric::l2, true))) {
    world.position = world.home;
    return false;
  }
  world.target = std::min(world.target, reached);
  return true;
}

}  // namespace spread::gis
