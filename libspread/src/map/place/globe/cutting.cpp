#include "map/place/globe/cutting.hpp"

#include <array>
#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include <numeric>

#include "map/earth/blocks.hpp"

namespace spread::gis {

namespace {

using Cell = std::array<std::int32_t, 3>;

Cell cell_of(Vec3 at, double side) {
  const auto step = [&](double value) { return static_cast<std::int32_t>(std::floor(value / side)); };
  return {step(at.x), step(at.y), step(at.z)};
}

// Joins each of the sorted cells to the later ones that touch it. Each row of neighbours is one sweep.
void join_neighbours(const std::vector<Cell>& cells, boost::disjoint_sets_with_storage<>& sets,
                     Control control) {
  constexpr std::array<std::array<int, 2>, 5> rows{{{0, 0}, {0, 1}, {1, -1}, {1, 0}, {1, 1}}};
  for (const auto [dx, dy] : rows) {
    std::size_t next = 0;
    for (std::size_t k = 0; k < cells.size(); ++k) {
      control.check();
      const auto [x, y, z] = cells[k];
      while (next < cells.size() && cells[next] < Cell{x + dx, y + dy, z - 1}) ++next;
      for (std::size_t j = next; j < cells.size() && cells[j] <= Cell{x + dx, y + dy, z + 1}; ++j)
        sets.union_set(k, j);
    }
  }
}

// Groups whose cells do not touch.
std::vector<Points> groups_of(const World& world, const Points& points, double side, Control control) {
  std::vector<std::pair<Cell, Index>> sorted(points.size());
  for_each_point(points.size(), control, [&](std::size_t k) {
    sorted[k] = {cell_of(world.home[points[k]], side), points[k]};
  });
  sort_in_parallel(sorted.begin(), sorted.end(), std::less(), [&] { control.check(); });
  std::vector<Cell> cells;
  for (const auto& [cell, point] : sorted) {
    if (cells.empty() || cells.back() != cell) cells.push_back(cell);
  }
  boost::disjoint_sets_with_storage<> sets(cells.size());
  join_neighbours(cells, sets, control);

  std::vector<Points> groups;
  Points group_of(cells.size(), no_index);
  std::size_t k = 0;
  for (const auto& [cell, point] : sorted) {
    if (cells[k] != cell) ++k;
    Index& group = group_of[sets.find_set(k)];
    if (group == no_index) {
      group = groups.size();
      groups.emplace_back();
    }
    groups[group].push_back(point);
  }
  return groups;
}

class Cutter {
 public:
  Cutter(const World& world, double narrowest, Control control)
      : world_(world), narrowest_(narrowest), control_(control) {}

  void cut(const Points& points, double gap) {
    for (Points& group : groups_of(world_, points, gap, control_)) {
      control_.check();
      const Cap cap = cap_around(world_.home, group);
      if (cap.angle <= small_sheet) {
        Points& tile = tiles_[cell_of(cap.centre, small_sheet)];
        tile.insert(tile.end(), group.begin(), group.end());
      } else if (gap > narrowest_) {
        cut(group, std::max(gap / gap_ratio, narrowest_));
      } else {
        for (Points& piece : cut_to_size(world_, std::move(group), widest_sheet, control_)) {
          sheets_.push_back(std::move(piece));
        }
      }
    }
  }

  std::vector<Points> take_sheets() {
    for (auto& [cell, tile] : tiles_) sheets_.push_back(std::move(tile));
    for_each_point(sheets_.size(), control_,
                   [&](std::size_t k) { std::sort(sheets_[k].begin(), sheets_[k].end()); });
    return std::move(sheets_);
  }

 private:
  const World& world_;
  double narrowest_;
  Control control_;
  std::map<Cell, Points> tiles_;
  std::vector<Points> sheets_;
};

Box3 box_around(std::span<const Vec3> places, std::span<const Index> points) {
  Box3 box;
  for (const Index i : points) box.add(places[i]);
  return box;
}

// The emptiest slice of the middle third of the box's longest side.
std::pair<Points, Points> halves_of(const World& world, const Points& points) {
  constexpr int slices = 96;
  const Box3 box = box_around(world.home, points);
  const int axis = box.longest_axis();
  const auto place = [&](Index i) {
    return slices * (world.home[i][axis] - box.low[axis]) / (box.high - box.low)[axis];
  };
  std::array<std::size_t, slices + 1> counts{};
  for (const Index i : points) ++counts[static_cast<int>(place(i))];
  const auto emptiest = std::min_element(counts.begin() + slices / 3, counts.begin() + 2 * slices / 3);
  const double cut = static_cast<double>(emptiest - counts.begin()) + 0.5;
  std::pair<Points, Points> halves;
  for (const Index i : points) (place(i) < cut ? halves.first : halves.second).push_back(i);
  return halves;
}

}  // namespace

Cap cap_around(std::span<const Vec3> places, std::span<const Index> points) {
  const Vec3 middle = box_around(places, points).centre();
  const Vec3 centre = length(middle) > 1e-6 ? (1 / length(middle)) * middle : places[points.front()];
  const Index furthest = *std::max_element(points.begin(), points.end(), [&](Index a, Index b) {
    return square(places[a] - centre) < square(places[b] - centre);
  });
  return {centre, angle_between(centre, places[furthest])};
}

Cap cap_around(Cap a, Cap b) {
  if (a.angle < b.angle) std::swap(a, b);
  const double apart = angle_between(a.centre, b.centre);
  if (apart + b.angle <= a.angle) return a;
  const double angle = (a.angle + apart + b.angle) / 2;
  if (angle >= pi / 2) return {a.centre, pi};
  const double shift = angle - a.angle;
  const Vec3 between = std::sin(apart - shift) * a.centre + std::sin(shift) * b.centre;
  return {(1 / length(between)) * between, angle};
}

std::vector<Points> cut_into_sheets(const World& world, double gap, Control control) {
  Points all(world.count());
  std::iota(all.begin(), all.end(), 0);
  if (cap_around(world.home, all).angle <= small_sheet) return {std::move(all)};
  const double narrowest = std::max(gap * world.ellipsoid.most_angle_per_metre(), narrowest_gap);
  Cutter cutter(world, narrowest, control);
  cutter.cut(all, std::max(widest_gap, narrowest));
  return cutter.take_sheets();
}

std::vector<Points> cut_beyond_reach(const World& world, Control control) {
  const double crowd = std::sqrt(static_cast<double>(world.count()));
  double reach = 0;
  for (Index i = 0; i < world.count(); ++i)
    reach = std::max(reach, std::min(world.radius[i], crowd * world.need(i)) + world.need(i) / 2);
  return cut_into_sheets(world, 2 * diagonal(world.options.metric) * reach, control);
}

std::vector<Points> cut_to_size(const World& world, Points points, double angle, Control control) {
  std::vector<Points> pieces;
  std::vector<Points> pending;
  pending.push_back(std::move(points));
  while (!pending.empty()) {
    control.check();
    Points piece = std::move(pending.back());
    pending.pop_back();
    if (cap_around(world.home, piece).angle <= angle) {
      pieces.push_back(std::move(piece));
      continue;
    }
    auto [first, second] = halves_of(world, piece);
    pending.push_back(std::move(second));
    pending.push_back(std::move(first));
  }
  return pieces;
}

}  // namespace spread::gis
