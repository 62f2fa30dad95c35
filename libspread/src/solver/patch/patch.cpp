#include "solver/patch/patch.hpp"

#include <tuple>

#include "solver/runtime/parallel.hpp"

namespace spread {

Layout Patch::layout() const {
  Layout layout;
  reserve_large(layout, size());
  layout.resize(size());
  for_each_index(size(), light_chunk, [&](std::size_t i) { layout[i] = points[i].at; });
  return layout;
}

void Patch::set_layout(const Layout& layout) {
  for (std::size_t i = 0; i < size(); ++i) points[i].at = layout[i];
}

void Patch::send_to_anchors() {
  for (Point& point : points) point.at = point.anchor;
}

Patch Patch::extract(std::span<const Index> members) const {
  const Vec shift = points[members.front()].home;
  Patch part{metric, {}, origin + shift, 0, terrain, control};
  part.points.reserve(members.size());
  double extent = 0;
  for (const Index i : members) {
    Point& point = part.points.emplace_back(points[i]);
    point.home -= shift;
    point.anchor -= shift;
    point.at -= shift;
    extent = std::max(extent, Linf::norm(point.home));
  }
  part.rounding = rounding_near(Linf::norm(part.origin) + extent);
  return part;
}

void Patch::write_back(const Patch& part, std::span<const Index> members) {
  const Vec shift = points[members.front()].home;
  for (std::size_t k = 0; k < members.size(); ++k) {
    const Point& solved = part.points[k];
    if (solved.pinned()) continue;
    Point& point = points[members[k]];
    // The shift rounds, and a point that is back on its anchor must be there bit for bit.
    point.at = solved.at == point.anchor - shift ? point.anchor : solved.at + shift;
  }
}

Partition Patch::stacks() const {
  struct Entry {
    Vec home;
    Index index;
  };
  Buffer<Entry> entries(size());
  for_each_index(size(), light_chunk, [&](Index i) { entries[i] = {points[i].home, i}; });
  const auto kind = [&](Index i) { return std::tie(points[i].radius, points[i].size); };
  const auto less = [&](const Entry& a, const Entry& b) {
    if (a.home.x != b.home.x) return a.home.x < b.home.x;
    if (a.home.y != b.home.y) return a.home.y < b.home.y;
    return std::pair(kind(a.index), a.index) < std::pair(kind(b.index), b.index);
  };
  if (!std::is_sorted(entries.begin(), entries.end(), less))
    sort_in_parallel(entries.begin(), entries.end(), less, [&] { control.check(); });

  std::vector<Index> members(size());
  std::vector<Index> start = collect<Index>(size(), light_chunk, [&](Index k, std::vector<Index>& out) {
    const Entry& entry = entries[k];
    members[k] = entry.index;
    if (k == 0 || entry.home != entries[k - 1].home || kind(entry.index) != kind(entries[k - 1].index))
      out.push_back(k);
  });
  start.push_back(size());
  return {std::move(members), std::move(start)};
}

BoxTree Patch::symbol_tree(double spacing) const {
  return BoxTree::over(
      size(),
      [&](Index i) {
        return BoxTree::Item{points[i].at, 0.5 * spacing * points[i].size, i};
      },
      control);
}

bool Patch::has_equal_radii() const {
  return std::all_of(points.begin(), points.end(),
                     [&](const Point& point) { return point.radius == points[0].radius; });
}

double Patch::smallest_size() const {
  double smallest = infinity;
  for (const Point& point : points) smallest = std::min(smallest, point.size);
  return smallest;
}

double Patch::largest_size() const {
  double largest = 0;
  for (const Point& point : points) largest = std::max(largest, point.size);
  return largest;
}

double Patch::typical_size() const {
  double sum = 0;
  for (const Point& point : points) sum += point.size * point.size;
  return std::sqrt(sum / static_cast<double>(size()));
}

double Patch::mean_travel() const {
  double sum = 0;
  for (const Point& point : points) sum += length(point.at - point.home);
  return sum / static_cast<double>(size());
}

double Patch::aim(double spacing) const {
  if (largest_size() == 0) return spacing;
  // A symbol far smaller than the rest must not blow up the spacing for all.
  return spacing * (1 + tolerance) + rounding / std::max(smallest_size(), 1e-3 * largest_size());
}

Clearance Patch::clearance(const Point& point, Vec at, double reach) const {
  Clearance nearest = terrain->boundary(point.id, origin + at);
  if (point.keep_off >= 0) {
    Clearance obstacle = terrain->obstacle(origin + at, point.keep_off + reach + 2 * rounding);
    obstacle.distance = std::min(obstacle.distance - point.keep_off, reach + 2 * rounding);
    if (obstacle.distance < nearest.distance) nearest = obstacle;
  }
  nearest.distance -= rounding;
  return nearest;
}

Vec Patch::confine(const Point& point, Vec wanted) const {
  if (point.pinned()) return point.home;
  // Project on the disk and the nearest wall in turn, overshooting more each time to get out of corners.
  double overshoot = 1e-6;
  for (int attempt = 0; attempt < 12; ++attempt, overshoot = std::min(1.0, overshoot * 30)) {
    if (!metric.within(wanted - point.home, point.radius)) {
      wanted = point.home + metric.clamp(wanted - point.home, point.radius);
    }
    if (terrain == nullptr || wanted == point.anchor) return wanted;
    const Clearance wall = clearance(point, wanted);
    if (wall.distance >= 0) return wanted;
    if (!std::isfinite(wall.distance)) break;
    wanted += (rounding - wall.distance * (1 + overshoot)) * wall.away;
  }
  return point.at;
}

}  // namespace spread
