#include "solver/patch/anchors.hpp"

#include <optional>
#include <queue>

#include "solver/runtime/parallel.hpp"

namespace spread {
namespace {

constexpr int most_cells = 20'000;

struct Cell {
  Vec centre;
  double half;
  double nearest;  // no position in the cell is nearer to home
  bool operator<(const Cell& other) const { return nearest > other.nearest; }
};

// Branch and bound over squares, nearest first: one that lies deep in an obstacle is dropped whole.
std::optional<Vec> nearest_clear_position(const Patch& patch, const Point& point) {
  const double finest = std::min(point.radius, std::max(point.keep_off, 1e-3 * point.radius)) / 64;
  std::optional<Vec> best;
  double best_travel = infinity;
  const auto offer = [&](Vec near) {
    const Vec at = patch.confine(point, near);
    if (at != point.home && length(at - point.home) < best_travel) {
      best = at;
      best_travel = length(at - point.home);
    }
  };

  std::priority_queue<Cell> open;
  open.push({point.home, point.radius, 0});
  for (int count = 0; count < most_cells && !open.empty(); ++count) {
    const Cell cell = open.top();
    open.pop();
    if (cell.nearest >= 0.9 * best_travel) break;
    const double clearance = patch.clearance(point, cell.centre).distance;
    if (clearance < -std::numbers::sqrt2 * cell.half) continue;
    if (clearance >= 0 || cell.half >= point.radius / 4 || cell.half <= finest) offer(cell.centre);
    if (cell.half <= finest) continue;
    for (const Vec corner : {Vec{1, 1}, Vec{-1, 1}, Vec{-1, -1}, Vec{1, -1}}) {
      const Vec centre = cell.centre + 0.5 * cell.half * corner;
      Box box;
      box.add(centre, 0.5 * cell.half);
      const Vec offset = box.offset(point.home);
      if (patch.metric.within(offset, point.radius)) open.push({centre, 0.5 * cell.half, length(offset)});
    }
  }
  // Slide along the wall, to where it is nearest.
  for (double step = 0.5; best && step > 0.01; step /= 2) offer(*best + step * (point.home - *best));
  return best;
}

// `found` is what the search gave for the point before, which has the same disk.
bool anchor_clear(const Patch& patch, Point& point, bool is_first, std::optional<Vec>& found) {
  const double clear = patch.terrain->obstacle(patch.origin + point.home, point.keep_off).distance;
  if (clear >= point.keep_off * (1 - tolerance)) return true;
  if (point.pinned()) return false;
  if (is_first || (found && !patch.on_ground(point, *found))) found = nearest_clear_position(patch, point);
  if (found) point.at = point.anchor = *found;
  return found.has_value();
}

}  // namespace

void set_anchors(Patch& patch, double spacing) {
  const Partition stacks = patch.stacks();
  for_each_index(stacks.size(), 64, [&](std::size_t stack) {
    std::optional<Vec> for_symbol;
    std::optional<Vec> for_centre;
    for (const Index i : stacks[stack]) {
      patch.control.check();
      Point& point = patch.points[i];
      const bool is_first = i == stacks[stack].front();
      point.at = point.anchor = point.home;
      point.keep_off = 0.5 * spacing * point.size;
      if (anchor_clear(patch, point, is_first, for_symbol)) continue;
      // Better on the shore than in the lake.
      point.keep_off = 0;
      if (!anchor_clear(patch, point, is_first, for_centre)) point.keep_off = -1;
    }
  });
}

}  // namespace spread
