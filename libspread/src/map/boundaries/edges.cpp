#include "map/boundaries/edges.hpp"

namespace spread::gis {

struct Edges::Nearest {
  double distance = infinity;
  Vec away{1, 0};
  double left = 0;  // how far the origin is to the left of the edge's line
  double slack = 0;
};

namespace {

// The direction in which the distance from a point grows fastest, at `offset` from it.
Vec away_from_point(Vec offset, Metric metric) {
  if (offset == Vec{}) return {1, 0};
  if (metric == Metric::l2) return (1 / length(offset)) * offset;
  if (std::abs(offset.x) >= std::abs(offset.y)) return {std::copysign(1.0, offset.x), 0};
  return {0, std::copysign(1.0, offset.y)};
}

// The step from a line to the origin that is shortest in the metric, for each unit that they are apart.
Vec step_from_line(Vec normal, Metric metric) {
  if (metric == Metric::l2) return normal;
  const Vec corner{std::copysign(1.0, normal.x), std::copysign(1.0, normal.y)};
  return (1 / dot(corner, normal)) * corner;
}

}  // namespace

// The side of the nearest edge tells inside from outside. Where several meet in the nearest corner, the
// one whose line is furthest off bounds the wedge that the origin is in. Where two run both ways along one
// line, as at the antimeridian, both sides are inside.
Edges::Nearest Edges::nearest(const Frame& frame, Metric metric, double reach) const {
  Nearest best{.distance = reach};
  const double rounding = 4e-15 * length(frame.origin);
  const auto too_far = [&](double square_distance, double slack) {
    const double limit = diagonal(metric) * (best.distance + slack + rounding);
    return square_distance > limit * limit;
  };
  tree_.search(frame.origin, too_far, [&](const Edge& edge) {
    if (too_far(edge.box().square_distance(frame.origin), edge.slack)) return;
    const Vec from = frame.flatten(edge.from);
    const Vec to = frame.flatten(edge.to);
    const double span = length(to - from);
    const Vec along = span > 0 ? (1 / span) * (to - from) : Vec{1, 0};
    const Vec normal{-along.y, along.x};
    const double left = -dot(from, normal);
    const Vec step = left * step_from_line(normal, metric);
    const double foot = -dot(from + step, along);

    Nearest here{norm(step, metric), std::copysign(1.0, left) * normal, left, edge.slack};
    if (foot <= 0 || foot >= span) {
      const Vec offset = -1 * (foot <= 0 ? from : to);
      here.distance = norm(offset, metric);
      if (here.distance > 0) here.away = away_from_point(offset, metric);
    }
    const double tie = rounding + 1e-12 * here.distance;
    const auto rank = [&](const Nearest& n) { return std::abs(n.left) + (n.left > 0 ? 4 * tie : 0); };
    if (here.distance < best.distance - tie ||
        (here.distance <= best.distance + tie && rank(here) >= rank(best))) {
      best = here;
    }
  });
  return best;
}

Clearance Edges::to_lines(const Frame& frame, Metric metric, double reach) const {
  const Nearest edge = nearest(frame, metric, reach);
  if (edge.distance >= reach) return {};
  return {std::max(0.0, edge.distance - edge.slack), edge.away};
}

Clearance Edges::to_rings(const Frame& frame, Metric metric, double sign) const {
  if (tree_.items().empty()) return {};
  Nearest edge = nearest(frame, Metric::l2, infinity);
  const double side = sign * std::copysign(1.0, edge.left);
  if (metric != Metric::l2 && edge.distance > 0) edge = nearest(frame, metric, 2 * edge.distance);
  return {side * edge.distance - edge.slack, side * edge.away};
}

}  // namespace spread::gis
