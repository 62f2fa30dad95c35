#include "map/shapes/inner_point.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <queue>

namespace spread::gis {
namespace {

constexpr double deep_enough = 0.9;       // of the greatest depth, for the centre of gravity to do
constexpr double depth_tolerance = 0.02;  // of the greatest depth
constexpr int most_splits = 1000;         // a long, even strip would take any number

struct Probe {
  Vec at;
  double depth;  // the distance to the nearest edge; negative outside
};

bool crosses_level(Vec a, Vec b, double y) { return (a.y > y) != (b.y > y); }

double x_at_level(Vec a, Vec b, double y) { return a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x); }

Probe probe(const Polygon& polygon, Vec at) {
  bool inside = false;
  double nearest = infinity;  // squared
  for (const Path& ring : polygon) {
    for (std::size_t k = 1; k < ring.size(); ++k) {
      const Vec a = ring[k - 1], edge = ring[k] - a;
      if (crosses_level(a, ring[k], at.y) && at.x < x_at_level(a, ring[k], at.y)) inside = !inside;
      const double along = dot(at - a, edge);
      const Vec offset = at - a - (along > 0 ? std::min(1.0, along / square(edge)) : 0) * edge;
      nearest = std::min(nearest, square(offset));
    }
  }
  return {at, inside ? std::sqrt(nearest) : -std::sqrt(nearest)};
}

// Not finite if there is no area.
Vec centre_of_gravity(const Polygon& polygon) {
  const Vec origin = polygon[0][0];
  Vec moment{0, 0};
  double weight = 0;
  for (const Path& ring : polygon) {
    for (std::size_t k = 1; k < ring.size(); ++k) {
      const Vec a = ring[k - 1] - origin, b = ring[k] - origin;
      moment += cross(a, b) * (a + b);
      weight += 3 * cross(a, b);
    }
  }
  return origin + (1 / weight) * moment;
}

// The middle of the widest stretch of inside at this level: it finds a sliver that every square would miss.
Vec middle_of_level(const Polygon& polygon, double y) {
  std::vector<double> crossings;
  for (const Path& ring : polygon) {
    for (std::size_t k = 1; k < ring.size(); ++k) {
      if (crosses_level(ring[k - 1], ring[k], y)) crossings.push_back(x_at_level(ring[k - 1], ring[k], y));
    }
  }
  std::erase_if(crossings, [](double x) { return !std::isfinite(x); });
  std::sort(crossings.begin(), crossings.end());
  Vec middle = polygon[0][0];
  double widest = 0;
  for (std::size_t k = 1; k < crossings.size(); k += 2) {
    if (crossings[k] - crossings[k - 1] <= widest) continue;
    widest = crossings[k] - crossings[k - 1];
    middle = {crossings[k - 1] + widest / 2, y};
  }
  return middle;
}

struct Square {
  Probe centre;
  double half_side;

  double most_depth() const { return centre.depth + std::numbers::sqrt2 * half_side; }
  bool operator<(const Square& other) const { return most_depth() < other.most_depth(); }
};

}  // namespace

// The search is polylabel's: split whichever square may hold the deepest point.
std::optional<Vec> inner_point(const Polygon& polygon) {
  constexpr double largest = 1e100;  // so that squares are finite
  Box box;
  for (const Path& ring : polygon) {
    for (const Vec vertex : ring) box.add(vertex);
  }
  const Vec size = box.extent();
  if (!(size.x < largest && size.y < largest)) return std::nullopt;

  const Probe gravity = probe(polygon, centre_of_gravity(polygon));
  Probe best{box.low, 0};
  const auto consider = [&](const Probe& other) { best = other.depth > best.depth ? other : best; };
  consider(gravity);
  for (const double height : {0.5, 0.25, 0.75})
    consider(probe(polygon, middle_of_level(polygon, box.low.y + height * size.y)));

  std::priority_queue<Square> squares;
  squares.push({probe(polygon, box.centre()), std::max(size.x, size.y) / 2});
  for (int splits = 0; splits < most_splits; ++splits) {
    const Square parent = squares.top();
    const double bound = std::min(parent.most_depth(), std::min(size.x, size.y) / 2);
    if (bound <= std::max(best.depth * (1 + depth_tolerance), gravity.depth / deep_enough)) break;
    squares.pop();
    const double step = parent.half_side / 2;
    for (const Vec corner : {Vec{-1, -1}, Vec{1, -1}, Vec{-1, 1}, Vec{1, 1}}) {
      const Square quarter{probe(polygon, parent.centre.at + step * corner), step};
      consider(quarter.centre);
      squares.push(quarter);
    }
  }
  if (best.depth == 0) return std::nullopt;
  return gravity.depth >= deep_enough * best.depth ? gravity.at : best.at;
}

}  // namespace spread::gis
