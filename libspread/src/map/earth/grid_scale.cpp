#include "map/earth/grid_scale.hpp"

#include <array>
#include <stdexcept>
#include <utility>
#include <vector>

#include "map/earth/ellipsoid.hpp"
#include "map/earth/rims.hpp"
#include "map/earth/transform.hpp"

namespace spread::gis {

namespace {

// Long enough to drown the noise of a rough inverse.
constexpr double probe_metres = 1000;

// The extremes in eight directions, and a 16 by 16 grid's share of the others, whatever their order.
std::vector<Vec> sample_of(std::span<const Vec> points) {
  constexpr std::array<Vec, 8> ways{{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
  constexpr int cells = 16;
  std::vector<Vec> sample(ways.size(), points.front());
  for (const Vec p : points) {
    for (std::size_t k = 0; k < ways.size(); ++k) {
      if (dot(p - sample[k], ways[k]) > 0) sample[k] = p;
    }
  }
  const Vec low{sample[4].x, sample[6].y};
  const double per_unit = (cells - 0.5) / std::max({sample[0].x - low.x, sample[2].y - low.y, 1.0});
  std::array<bool, cells * cells> seen{};
  for (const Vec p : points) {
    const Vec cell = per_unit * (p - low);
    if (std::exchange(seen[static_cast<int>(cell.x) * cells + static_cast<int>(cell.y)], true)) continue;
    sample.push_back(p);
  }
  return sample;
}

}  // namespace

Range grid_scale(const Crs& crs, std::span<const Vec> points) {
  if (points.empty()) return {};
  const double step = probe_metres / crs.unit();
  std::vector<Vec> probes;
  for (const Vec p : sample_of(points)) probes.insert(probes.end(), {p, p + Vec{step, 0}, p + Vec{0, step}});
  try {
    Transform(crs, crs.geographic()).forward(probes);
  } catch (const std::invalid_argument&) {
    return {};
  }

  const Ellipsoid ellipsoid(crs);
  Range scale;
  for (std::size_t k = 0; k < probes.size(); k += 3) {
    const Range ground = reach_of(ellipsoid.offset(probes[k], probes[k + 1]),
                                  ellipsoid.offset(probes[k], probes[k + 2]), Metric::l2);
    if (!(ground.low > 0)) return {0, infinity};
    scale.add(probe_metres / ground.high);
    scale.add(probe_metres / ground.low);
  }
  return scale;
}

}  // namespace spread::gis
