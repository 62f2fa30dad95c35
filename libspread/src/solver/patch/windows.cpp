#include "solver/patch/windows.hpp"

#include "solver/geometry/pool.hpp"

namespace spread {

std::vector<Window> windows_around(const Patch& patch, const std::vector<Index>& seeds, double spacing,
                                   double range, double ring) {
  Pool rest(patch.symbol_tree(spacing), patch.metric);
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
  Pool pool(BoxTree(reaches, patch.control), patch.metric);
  const Partition parts(label_touching(pool, patch.control));

  std::vector<Window> windows(parts.size());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    windows[k].loose = parts[k].size();
    for (const Index i : parts[k]) windows[k].members.push_back(loose[i]);
    for (const Index i : parts[k])
      take_near(
          loose[i], ring, [](Index) { return true; }, windows[k].members);
  }
  return windows;
}

Patch cut_out(const Patch& patch, const Window& window) {
  Patch part = patch.extract(window.members);
  for (std::size_t k = window.loose; k < part.size(); ++k) part.points[k].pin();
  return part;
}

void change_windows(Patch& patch, const std::vector<Window>& windows,
                    const std::function<void(Patch&)>& change) {
  for_each_index(windows.size(), 1, [&](std::size_t k) {
    Patch part = cut_out(patch, windows[k]);
    change(part);
    patch.write_back(part, windows[k].members);
  });
}

void tether(Patch& part, double reach) {
  for (Point& point : part.points) {
    if (point.radius <= reach) continue;
    point.home += part.metric.clamp(point.at - point.home, point.radius - reach);
    point.radius = reach;
    point.anchor = point.at;
  }
}

std::vector<Index> movers_and_obstacles(const Patch& patch, double spacing) {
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
      return patch.metric.within(range.at - point.at, range.reach + reach);
    };
    if (!point.pinned() || tree.search_near(point.at, reach, meets)) part.push_back(i);
  });
}

}  // namespace spread
