#include "solver/refine/spots.hpp"

#include "solver/geometry/pool.hpp"

namespace spread {

template <class M>
std::vector<Spot> spots_around(const Patch<M>& patch, const std::vector<Index>& seeds, double spacing,
                               double range, double ring) {
  Pool<M> rest(patch.symbol_tree(spacing));
  const auto take_near = [&](Index i, double distance, const auto& wanted, std::vector<Index>& out) {
    patch.control.check();
    rest.take(patch.points[i].at, 0.5 * spacing * patch.points[i].size + distance, wanted,
              [&](const BoxTree::Item& item) {
                out.push_back(item.id);
                return false;
              });
  };
  std::vector<Index> loose;
  for (const Index seed : seeds)
    take_near(
        seed, range, [&](Index i) { return !patch.points[i].pinned(); }, loose);

  // Loose points twice the ring apart can neither meet nor share a point of the ring.
  std::vector<BoxTree::Item> reaches;
  reaches.reserve(loose.size());
  const double largest = spacing * patch.largest_size();
  for (const Index i : loose)
    reaches.push_back({patch.points[i].at, ring + largest, static_cast<Index>(reaches.size())});
  Pool<M> pool{BoxTree(reaches, patch.control)};
  const Partition parts(label_touching(pool, patch.control));

  std::vector<Spot> spots(parts.size());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    spots[k].loose = parts[k].size();
    for (const Index i : parts[k]) spots[k].members.push_back(loose[i]);
    for (const Index i : parts[k])
      take_near(
          loose[i], ring, [](Index) { return true; }, spots[k].members);
  }
  return spots;
}

template <class M>
Patch<M> cut_out(const Patch<M>& patch, const Spot& spot) {
  Patch<M> part = patch.extract(spot.members);
  for (std::size_t k = spot.loose; k < part.size(); ++k) part.points[k].pin();
  return part;
}

template <class M>
std::vector<Index> movers_and_obstacles(const Patch<M>& patch, double spacing) {
  std::vector<BoxTree::Item> ranges;
  for (Index i = 0; i < patch.size(); ++i) {
    const Point& point = patch.points[i];
    if (!point.pinned()) ranges.push_back({point.home, point.radius + 0.5 * spacing * point.size, i});
  }
  const BoxTree tree(ranges, patch.control);
  return collect<Index>(patch.size(), 4096, [&](Index i, std::vector<Index>& part) {
    const Point& point = patch.points[i];
    const double reach = 0.5 * spacing * point.size;
    const auto meets = [&](const BoxTree::Item& range) {
      return M::within(range.at - point.at, range.reach + reach);
    };
    if (!point.pinned() || tree.search_near(point.at, reach, meets)) part.push_back(i);
  });
}

template std::vector<Index> movers_and_obstacles(const Patch<L2>&, double);
template std::vector<Index> movers_and_obstacles(const Patch<Linf>&, double);
template std::vector<Spot> spots_around(const Patch<L2>&, const std::vector<Index>&, double, double, double);
template std::vector<Spot> spots_around(const Patch<Linf>&, const std::vector<Index>&, double, double,
                                        double);
template Patch<L2> cut_out(const Patch<L2>&, const Spot&);
template Patch<Linf> cut_out(const Patch<Linf>&, const Spot&);

}  // namespace spread
