#include "map/shapes/centroid.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "map/shapes/inner_point.hpp"

namespace spread::gis {
namespace {

// A plane, or a sphere of longitudes and latitudes.
struct Domain {
  double full_turn;

  bool is_round() const { return full_turn > 0; }
  double radians(double angle) const { return 2 * std::numbers::pi * angle / full_turn; }
  // How much shorter a step in x is than one in y.
  double narrowing(double y) const { return is_round() ? std::max(std::cos(radians(y)), 0.01) : 1; }
  bool is_on_antimeridian(double x) const {
    return is_round() && std::abs(std::abs(x) / full_turn - 0.5) < 1e-8;
  }

  // Each edge goes the short way, but for one of a full turn, which runs along the edge of the map.
  void unwrap(Path& path) const {
    if (!is_round()) return;
    double shift = 0;
    for (std::size_t k = 1; k < path.size(); ++k) {
      const double turns = (path[k].x + shift - path[k - 1].x) / full_turn;
      if (std::abs(turns) > 0.5 && std::abs(turns) < 1 - 1e-8) shift -= std::round(turns) * full_turn;
      path[k].x += shift;
    }
  }

  // A ring that goes right round is closed over the nearer pole, and holes go where their shell is.
  void unwrap(Polygon& polygon) const {
    if (!is_round()) return;
    Box shell;
    for (Path& ring : polygon) {
      unwrap(ring);
      Box box;
      for (const Vec vertex : ring) box.add(vertex);
      if (const Vec first = ring.front(), last = ring.back(); std::abs(last.x - first.x) > full_turn / 2) {
        const double pole = std::copysign(full_turn / 4, box.centre().y);
        ring.insert(ring.end(), {{last.x, pole}, {first.x, pole}, first});
      }
      if (&ring == polygon.data()) shell = box;
      const double turns = std::round((shell.centre().x - box.centre().x) / full_turn);
      for (Vec& vertex : ring) vertex.x += turns * full_turn;
    }
  }

  double area(const Path& ring) const {
    if (!is_round()) return std::abs(signed_area(ring));
    Path equal_area = ring;
    for (Vec& vertex : equal_area) vertex.y = std::sin(radians(vertex.y));
    return std::abs(signed_area(equal_area));
  }

  double area(const Polygon& polygon) const {
    double sum = area(polygon[0]);
    for (std::size_t hole = 1; hole < polygon.size(); ++hole) sum -= area(polygon[hole]);
    return sum;
  }

  double length(Vec a, Vec b) const {
    return std::hypot((b.x - a.x) * narrowing((a.y + b.y) / 2), b.y - a.y);
  }

  double length(const Path& path) const {
    double sum = 0;
    for (std::size_t k = 1; k < path.size(); ++k) sum += length(path[k - 1], path[k]);
    return sum;
  }
};

// Where a part meets the antimeridian from the west or the east.
struct Cut {
  std::size_t part;
  Box box;
};

// An island that the antimeridian cuts in two is as large as both halves; the larger half stands for it.
std::size_t largest_part(const std::vector<Polygon>& polygons, const Domain& domain) {
  std::vector<std::pair<double, double>> areas;  // whole, and of this part
  std::vector<Cut> cuts;
  for (std::size_t part = 0; part < polygons.size(); ++part) {
    const double area = domain.area(polygons[part]);
    areas.emplace_back(area, area);
    Box cut;
    for (const Vec vertex : polygons[part][0]) {
      if (domain.is_on_antimeridian(vertex.x)) cut.add(vertex);
    }
    if (cut.low.y < cut.high.y) cuts.push_back({part, cut});
  }
  for (const auto& [part, cut] : cuts) {
    for (const Cut& other : cuts) {
      const bool meet =
          cut.low.x * other.box.low.x < 0 && cut.low.y < other.box.high.y && other.box.low.y < cut.high.y;
      if (meet) areas[part].first += areas[other.part].second;
    }
  }
  return std::max_element(areas.begin(), areas.end()) - areas.begin();
}

std::optional<Vec> point_in(Polygon polygon, const Domain& domain) {
  Box box;
  for (const Vec vertex : polygon[0]) box.add(vertex);
  const double narrowing = domain.narrowing(box.centre().y);
  for (Path& ring : polygon) {
    for (Vec& vertex : ring) vertex.x *= narrowing;
  }
  const auto point = inner_point(polygon);
  return point ? std::optional(Vec{point->x / narrowing, point->y}) : std::nullopt;
}

Vec middle_of_longest(const std::vector<Path>& lines, const Domain& domain) {
  std::vector<double> lengths;
  lengths.reserve(lines.size());
  for (const Path& line : lines) lengths.push_back(domain.length(line));
  const auto longest = std::max_element(lengths.begin(), lengths.end());
  const Path& line = lines[longest - lengths.begin()];
  double left = *longest / 2;
  for (std::size_t k = 1; k < line.size() && std::isfinite(left); ++k) {
    const double step = domain.length(line[k - 1], line[k]);
    if (step > left) return line[k - 1] + (left / step) * (line[k] - line[k - 1]);
    left -= step;
  }
  return line[0];
}

}  // namespace

Vec centroid_of(Shapes shapes, double full_turn) {
  if (shapes.polygons.empty() && shapes.lines.empty()) return {std::nan(""), std::nan("")};
  const Domain domain{full_turn};
  Box given;
  for (Polygon& polygon : shapes.polygons) {
    for (const Vec vertex : polygon[0]) given.add(vertex);
    domain.unwrap(polygon);
  }
  for (Path& line : shapes.lines) {
    for (const Vec vertex : line) given.add(vertex);
    domain.unwrap(line);
  }
  std::optional<Vec> point;
  if (!shapes.polygons.empty())
    point = point_in(shapes.polygons[largest_part(shapes.polygons, domain)], domain);
  if (!point) {
    // A polygon with no inside is a line.
    for (Polygon& polygon : shapes.polygons) shapes.lines.push_back(std::move(polygon[0]));
    point = middle_of_longest(shapes.lines, domain);
  }
  // Back among the longitudes that the shape uses: from -180, or from 0.
  if (domain.is_round() && (point->x < given.low.x || point->x > given.high.x)) {
    const double first = given.high.x > full_turn / 2 && given.low.x >= 0 ? 0 : -full_turn / 2;
    point->x -= full_turn * std::floor((point->x - first) / full_turn);
  }
  return *point;
}

}  // namespace spread::gis
