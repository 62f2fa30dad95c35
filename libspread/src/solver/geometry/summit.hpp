// The highest place in a disk, by branch and bound, for a height that rises no faster than distance.
#pragma once

#include <queue>

#include "solver/geometry/metric.hpp"

namespace spread {

struct Summit {
  Vec offset;  // from the disk's centre
  double height = -infinity;
  double ceiling = infinity;  // proved: no place in the disk is higher
  std::size_t evaluations = 0;
};

// When to stop, if the height does not come within 0.1% of the ceiling first.
struct Climb {
  double enough = infinity;  // a height
  std::size_t most_evaluations = 0;
  double hopeless = 0;  // a ceiling
};

template <class Height>
Summit find_summit(AnyMetric metric, double radius, const Climb& climb, const Height& height_at) {
  struct Cell {
    double ceiling;
    Vec centre;
    double half;
    bool operator<(const Cell& other) const { return ceiling < other.ceiling; }
  };
  Summit summit;
  std::priority_queue<Cell> cells;
  const auto open = [&](Vec centre, double half) {
    // Clamping brings the centre no further from any place that is in both the cell and the disk.
    const Vec probe = metric.clamp(centre, radius);
    const double reach = metric.norm({half, half});
    if (!metric.within(probe - centre, reach)) return;
    const double height = height_at(probe);
    ++summit.evaluations;
    if (height > summit.height) {
      summit.height = height;
      summit.offset = probe;
    }
    cells.push({height + reach, centre, half});
  };
  open({}, radius);
  while (!cells.empty() && summit.height < climb.enough && summit.evaluations < climb.most_evaluations &&
         cells.top().ceiling > std::max(climb.hopeless, 1.001 * summit.height)) {
    const Cell cell = cells.top();
    cells.pop();
    for (const Vec corner : {Vec{-1, -1}, Vec{1, -1}, Vec{-1, 1}, Vec{1, 1}})
      open(cell.centre + (cell.half / 2) * corner, cell.half / 2);
  }
  if (!cells.empty()) summit.ceiling = std::max(cells.top().ceiling, summit.height) + 1e-13 * radius;
  return summit;
}

}  // namespace spread
