#include "map/boundaries/outlines.hpp"

namespace spread::gis {

Outlines::Outlines(const Constraints& constraints, const Space& space, Control control)
    : constraints_(constraints), inset_(constraints.run().request().inset / space.unit) {
  Tracer tracer(constraints.run(), space, control);
  for (Index number = 0; number < constraints.polygon_count(); ++number) {
    const Drawing polygon = constraints.polygon(number);
    polygons_.emplace_back(tracer.trace(polygon.crs, polygon.rings, true), control);
  }
  std::vector<Edge> lines;
  for (const Drawing& drawing : constraints.obstacles()) {
    solids_.emplace_back(tracer.trace(drawing.crs, drawing.rings, true), control);
    const std::vector<Edge> edges = tracer.trace(drawing.crs, drawing.lines, false);
    lines.insert(lines.end(), edges.begin(), edges.end());
  }
  lines_ = Edges(std::move(lines), control);
}

Clearance Outlines::boundary(Index point, const Frame& frame) const {
  Clearance least;
  for (const Index number : constraints_.polygons_of(point))
    least = nearer(least, polygons_[number].inside(frame));
  return {least.distance - inset_, least.away};
}

Clearance Outlines::obstacle(const Frame& frame, double reach, Metric metric) const {
  Clearance least = lines_.to_lines(frame, metric, reach);
  for (const Edges& solid : solids_) least = nearer(least, solid.outside(frame, metric));
  return least;
}

}  // namespace spread::gis
