#include "map/boundaries/outlines.hpp"

namespace spread::gis {

Outlines::Outlines(const Constraints& constraints, const Space& space, Control control)
    : constraints_(constraints), inset_(constraints.list().request().inset / space.unit) {
  const PointList& list = constraints.list();
  Tracer tracer(list, space, control);
  const std::vector<Constraints::Holder>& holders = constraints.holders();
  polygons_.resize(holders.size());
  for (Index layer = 0; layer < list.within().size(); ++layer) {
    const ShapeSet& set = list.within()[layer];
    std::vector<Index> numbers;
    std::vector<std::span<const Path>> polygons;
    for (Index number = 0; number < holders.size(); ++number) {
      if (holders[number].layer != layer) continue;
      numbers.push_back(number);
      polygons.emplace_back(set.shapes.polygons[holders[number].polygon]);
    }
    std::vector<std::vector<Edge>> edges = tracer.trace(list.crs_of(set), polygons, true);
    for_each_index(numbers.size(), 1,
                   [&](std::size_t k) { polygons_[numbers[k]] = Edges(std::move(edges[k]), control); });
  }
  std::vector<Edge> lines;
  for (const ShapeSet& set : list.avoid()) {
    const auto trace = [&](const std::vector<std::span<const Path>>& parts, bool are_rings,
                           std::vector<Edge>& all) {
      for (const std::vector<Edge>& edges : tracer.trace(list.crs_of(set), parts, are_rings))
        all.insert(all.end(), edges.begin(), edges.end());
    };
    std::vector<Edge> rings;
    trace({set.shapes.polygons.begin(), set.shapes.polygons.end()}, true, rings);
    solids_.emplace_back(std::move(rings), control);
    trace({set.shapes.lines}, false, lines);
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
