#include "map/place/globe/survey.hpp"

#include "map/earth/blocks.hpp"

namespace spread::gis {

namespace {

template <class PointAt>
SpaceTree<Ball> tree_of(const World& world, std::span<const Vec3> places, std::size_t count,
                        const PointAt& point_at, Control control) {
  std::vector<Ball> balls(count);
  for_each_point(count, control, [&](std::size_t k) {
    const Index i = point_at(k);
    balls[k] = {places[i], world.size_of(i), i};
  });
  return {std::move(balls), control};
}

Points strays_in(const World& world, const Crowd& crowd, Control control) {
  std::vector<char> is_stray(world.count());
  for_each_point(world.count(), control, [&](std::size_t k) {
    const Index i = crowd.balls()[k].index;
    is_stray[i] = static_cast<char>(world.position[i] != world.home[i] &&
                                    crowd.has_room(i, world.home[i], [](Index) { return true; }) &&
                                    !world.is_obstructed(i, world.home[i], 1));
  });
  Points strays;
  for (Index i = 0; i < world.count(); ++i) {
    if (is_stray[i] != 0) strays.push_back(i);
  }
  return strays;
}

}  // namespace

Crowd::Crowd(const World& world, std::span<const Vec3> places, Control control)
    : world_(world),
      tree_(tree_of(
          world, places, places.size(), [](std::size_t k) { return k; }, control)) {}

Crowd::Crowd(const World& world, std::span<const Vec3> places, std::span<const Index> points, Control control)
    : world_(world),
      tree_(tree_of(
          world, places, points.size(), [&](std::size_t k) { return points[k]; }, control)) {}

Survey survey(const World& world, const Crowd& crowd, Control control) {
  Survey found{std::vector<double>(world.count()), std::vector<Neighbour>(world.count())};
  for_each_point(world.count(), control, [&](std::size_t k) {
    const Ball& ball = crowd.balls()[k];
    const Neighbour nearest = crowd.nearest(ball.index, ball.at);
    found.gap[ball.index] = nearest.room;
    found.tightest[ball.index] = world.size.empty() ? nearest : crowd.tightest(ball.index, ball.at);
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
  return survey(world, Crowd(world, world.position, control), control);
}

Survey send_strays_home(World& world, Control control) {
  for (;;) {
    const Crowd crowd(world, world.position, control);
    const Points strays = strays_in(world, crowd, control);
    if (strays.empty()) return survey(world, crowd, control);
    // Two strays may each have room only while the other is away.
    const Crowd homes(world, world.home, strays, control);
    for (const Index i : strays) {
      control.check();
      const auto is_back = [&](Index other) { return world.position[other] == world.home[other]; };
      if (homes.has_room(i, world.home[i], is_back)) world.position[i] = world.home[i];
    }
  }
}

}  // namespace spread::gis
