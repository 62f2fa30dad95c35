#include "map/shapes/polygon_index.hpp"

#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/cartesian/point_in_poly_winding.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <mutex>

namespace spread::gis {
namespace {

namespace bg = boost::geometry;
using BoostPoint = bg::model::point<double, 2, bg::cs::cartesian>;
using BoostBox = bg::model::box<BoostPoint>;

// A polygon and its box, or an edge's box and its first vertex.
using Entry = std::pair<BoostBox, const void*>;
using Tree = bg::index::rtree<Entry, bg::index::linear<16>>;

BoostBox box_around(std::span<const Vec> vertices) {
  Box box;
  for (const Vec at : vertices) box.add(at);
  return {{box.low.x, box.low.y}, {box.high.x, box.high.y}};
}

std::vector<Entry> entries_meeting(const Tree& tree, const BoostBox& box) {
  std::vector<Entry> found;
  tree.query(bg::index::intersects(box), std::back_inserter(found));
  return found;
}

}  // namespace

struct PolygonIndex::Trees {
  struct Edges {
    std::once_flag built;  // when first asked, since most polygons may hold no point
    Tree tree;
  };
  Tree polygons;
  std::vector<Edges> edges;
};

PolygonIndex::PolygonIndex(std::span<const Polygon> polygons) : polygons_(polygons) {
  std::vector<Entry> entries;
  entries.reserve(polygons.size());
  for (const Polygon& polygon : polygons) entries.emplace_back(box_around(polygon.front()), &polygon);
  trees_ = std::make_shared<Trees>(Trees{Tree(entries), std::vector<Trees::Edges>(polygons.size())});
}

std::vector<Index> PolygonIndex::near(Vec at) const {
  std::vector<Index> numbers;
  for (const auto& [box, polygon] : entries_meeting(trees_->polygons, box_around({&at, 1})))
    numbers.push_back(static_cast<const Polygon*>(polygon) - polygons_.data());
  std::sort(numbers.begin(), numbers.end());
  return numbers;
}

// The winding number needs only the edges that pass above or below the point.
Side PolygonIndex::side(Index polygon, Vec at) const {
  Trees::Edges& edges = trees_->edges[polygon];
  std::call_once(edges.built, [&] {
    std::vector<Entry> entries;
    for (const Path& ring : polygons_[polygon]) {
      for (std::size_t k = 0; k + 1 < ring.size(); ++k)
        entries.emplace_back(box_around({&ring[k], 2}), &ring[k]);
    }
    edges.tree = Tree(entries);
  });
  // Boost takes lengths far below 1 for zero, which in degrees would be micrometres.
  const auto magnified = [&](Vec vertex) {
    return BoostPoint(0x1p60 * (vertex.x - at.x), 0x1p60 * (vertex.y - at.y));
  };
  using Winding = bg::strategy::within::cartesian_winding<>;
  Winding::state_type winding;
  for (const auto& [box, edge] : entries_meeting(edges.tree, {{at.x, -infinity}, {at.x, infinity}})) {
    const auto* ends = static_cast<const Vec*>(edge);
    if (!Winding::apply(magnified(at), magnified(ends[0]), magnified(ends[1]), winding)) break;
  }
  return static_cast<Side>(Winding::result(winding));
}

}  // namespace spread::gis
