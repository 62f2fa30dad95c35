#include "map/place/globe/world.hpp"

#include <numeric>
#include <tuple>

#include "map/earth/blocks.hpp"

namespace spread::gis {

World::World(const PointList& list, const Ground& ground, Control control)
    : ellipsoid(ground.ellipsoid()),
      options(list.options(1)),
      source(list.count()),
      radius(ground.problem().radius),
      size(ground.problem().size),
      priority(list.priorities()),
      group(list.point_groups()),
      home(list.count()),
      hidden(list.count()) {
  const std::vector<Vec>& places = ground.problem().home;
  const auto rest = [&](Index i) {
    return std::tuple(radius[i], size_of(i), priority_of(i), group.empty() ? 0 : group[i], i);
  };
  const auto less = [&](Index a, Index b) {
    if (places[a].x != places[b].x) return places[a].x < places[b].x;
    return places[a].y != places[b].y ? places[a].y < places[b].y : rest(a) < rest(b);
  };
  std::iota(source.begin(), source.end(), 0);
  sort_in_parallel(source.begin(), source.end(), less, [&] { control.check(); });
  for (std::vector<double>* values : {&radius, &size, &priority}) *values = picked(*values, source);
  group = picked(group, source);
  for_each_point(count(), control, [&](std::size_t i) { home[i] = ellipsoid.to_sphere(places[source[i]]); });
  position = home;
}

}  // namespace spread::gis
