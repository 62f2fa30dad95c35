#include "map/place/globe/survey.hpp"

#include "map/earth/blocks.hpp"
#include "map/place/globe/cutting.hpp"

namespace spread::gis {

namespace {

SpaceTree<Ball> tree_of(const World& world, std::span<const Vec3> places, std::span<const Index> points,
                        Control control) {
  std::vector<Ball> balls(points.size());
  for_each_point(points.size(), control, [&](std::size_t k) {
    balls[k] = {places[points[k]], world.size_of(points[k]), points[k]};
  });
  return {std::move(balls), control};
}

Points all_shown(const World& world) {
  Points shown;
  shown.reserve(world.count());
  for (Index i = 0; i < world.count(); ++i) {
    if (world.is_shown(i)) shown.push_back(i);
  }
  return shown;
}

Points strays_in(const World& world, const Neighbourhood& neighbours, Control control) {
  std::vector<char> is_stray(world.count());
  for_each_point(neighbours.balls().size(), control, [&](std::size_t k) {
    const Index i = neighbours.balls()[k].index;
    is_stray[i] = static_cast<char>(world.position[i] != world.home[i] &&
                                    neighbours.has_room(i, world.home[i], [](Index) { return true; }) &&
                                    !world.is_obstructed(i, world.home[i], 1));
  });
  Points strays;
  for (Index i = 0; i < world.count(); ++i) {
    if (is_stray[i] != 0) strays.push_back(i);
  }
  return strays;
}

}  // namespace

Neighbourhood::Neighbourhood(const World& world, Control control)
    : Neighbourhood(world, world.position, all_shown(world), control) {}

Neighbourhood::Neighbourhood(const World& world, std::span<const Vec3> places, std::span<const Index> points,
                             Control control)
    : world_(world), tree_(tree_of(world, places, points, control)) {}

Survey survey(const World& world, const Neighbourhood& neighbours, Control control) {
  Survey found{std::vector<double>(world.count(), infinity), std::vector<Neighbour>(world.count())};
  for_each_point(neighbours.balls().size(), control, [&](std::size_t k) {
    const Ball& ball = neighbours.balls()[k];
    const Neighbour nearest = neighbours.nearest(ball.index, ball.at);
    found.gap[ball.index] = nearest.room;
    found.tightest[ball.index] = world.size.empty() ? nearest : neighbours.tightest(ball.index, ball.at);
  });
  for (Index i = 0; i < world.count(); ++i) {
    if (!world.can_move(i)) continue;
    found.closest = std::min(found.closest, found.gap[i]);
    if (found.tightest[i].room >= found.spacing_reached) continue;
    found.spacing_reached = found.tightest[i].room;
    found.tightest_point = i;
  }
  return found;
}

Survey survey(const World& world, Control control) {
  return survey(world, Neighbourhood(world, control), control);
}

Points points_near(const World& world, std::vector<Ball> balls, Control control) {
  const SpaceTree<Ball> tree(std::move(balls), control);
  const double most_chord = diagonal(world.options.metric) * world.ellipsoid.most_angle_per_metre();
  std::vector<char> is_near(world.count());
  for_each_point(world.count(), control, [&](std::size_t i) {
    if (!world.is_shown(i)) return;
    const auto too_far = [&](double square_chord, double reach) {
      const double limit = most_chord * (reach + world.need(i));
      return is_near[i] != 0 || square_chord > limit * limit;
    };
    tree.search(world.position[i], too_far, [&](const Ball& ball) {
      if (!too_far(square(ball.at - world.position[i]), ball.size)) is_near[i] = 1;
    });
  });
  Points near;
  for (Index i = 0; i < world.count(); ++i) {
    if (is_near[i] != 0) near.push_back(i);
  }
  return near;
}

Points points_in_reach(const World& world, const Points& points, Control control) {
  std::vector<Ball> disks;
  for (const Index i : points) disks.push_back({world.home[i], world.radius[i] + world.need(i)});
  const Vec3 centre = cap_around(world.home, points).centre;
  Points near = points_near(world, std::move(disks), control);
  std::erase_if(near, [&](Index i) {
    return dot(world.position[i], centre) <= far_side || std::binary_search(points.begin(), points.end(), i);
  });
  return near;
}

Survey send_strays_home(World& world, Control control) {
  for (;;) {
    const Neighbourhood neighbours(world, control);
    const Points strays = strays_in(world, neighbours, control);
    if (strays.empty()) return survey(world, neighbours, control);
    // Two strays may each have room only while the other is away.
    const Neighbourhood homes(world, world.home, strays, control);
    for (const Index i : strays) {
      control.check();
      const auto is_back = [&](Index other) { return world.position[other] == world.home[other]; };
      if (homes.has_room(i, world.home[i], is_back)) world.position[i] = world.home[i];
    }
  }
}

}  // namespace spread::gis
