#include "map/earth/rims.hpp"

namespace spread::gis {

Range reach_of(Vec a, Vec b, Metric metric) {
  if (metric == Metric::linf) {
    const auto sum = [](double x, double y) { return std::abs(x) + std::abs(y); };
    return {std::abs(cross(a, b)) / std::max(sum(a.x, a.y), sum(b.x, b.y)),
            std::max(sum(a.x, b.x), sum(a.y, b.y))};
  }
  const double turning = length(Vec{a.x + b.y, a.y - b.x}) / 2;
  const double mirroring = length(Vec{a.x - b.y, a.y + b.x}) / 2;
  return {std::abs(turning - mirroring), turning + mirroring};
}

Clearance inside_ellipse(Vec a, Vec b, Vec at) {
  const auto [minor, major] = reach_of(a, b, Metric::l2);
  const double angle =
      std::atan2(2 * (a.x * a.y + b.x * b.y), a.x * a.x + b.x * b.x - a.y * a.y - b.y * b.y) / 2;
  const Vec axis{std::cos(angle), std::sin(angle)};
  const Vec local{dot(axis, at), cross(axis, at)};
  const Vec p{std::abs(local.x), std::abs(local.y)};

  // Towards the nearest point of the rim, along the circle of curvature at the last guess.
  Vec way{root2 / 2, root2 / 2};
  for (int round = 0; round < 5; ++round) {
    const Vec centre =
        (major * major - minor * minor) * Vec{way.x * way.x * way.x / major, -way.y * way.y * way.y / minor};
    if (p == centre) break;
    const double bend = length(Vec{major * way.x, minor * way.y} - centre);
    const Vec rim = centre + (bend / length(p - centre)) * (p - centre);
    way = {std::clamp(rim.x / major, 0.0, 1.0), std::clamp(rim.y / minor, 0.0, 1.0)};
    way = (1 / length(way)) * way;
  }
  Vec normal{way.x / major, way.y / minor};
  normal = (1 / length(normal)) * normal;
  // The guess is never nearer than the rim; its tangent is never further from a point outside.
  const double to_tangent = dot(Vec{major * way.x, minor * way.y} - p, normal);
  const bool is_inside = square(Vec{p.x / major, p.y / minor}) <= 1;
  const Vec out{std::copysign(normal.x, local.x), std::copysign(normal.y, local.y)};
  return {is_inside ? 0.999 * std::max(to_tangent, 0.0) : std::min(to_tangent, -1e-15 * minor),
          -1 * (out.x * axis + out.y * Vec{-axis.y, axis.x})};
}

Clearance inside_polygon(std::span<const Vec> corners, Vec at) {
  Vec from_rim{infinity, 0};
  Vec inwards{1, 0};
  bool is_inside = false;
  Vec from = corners.back();
  for (const Vec to : corners) {
    const Vec edge = to - from;
    if ((from.y > at.y) != (to.y > at.y) && (cross(edge, at - from) > 0) == (edge.y > 0))
      is_inside = !is_inside;
    const double along = edge == Vec{} ? 0 : std::clamp(dot(at - from, edge) / square(edge), 0.0, 1.0);
    const Vec offset = at - (from + along * edge);
    if (square(offset) < square(from_rim)) {
      from_rim = offset;
      if (edge != Vec{}) inwards = {-edge.y, edge.x};
    }
    from = to;
  }
  const double distance = is_inside ? length(from_rim) : -length(from_rim);
  return {distance, distance == 0 ? (1 / length(inwards)) * inwards : (1 / distance) * from_rim};
}

}  // namespace spread::gis
