// The polygons that hold each point, and the obstacles.
#pragma once

#include <map>
#include <span>

#include "map/earth/transform.hpp"
#include "map/request/point_list.hpp"
#include "map/shapes/polygon_index.hpp"

namespace spread::gis {

// Not for use from several threads at once, apart from polygons_of.
class Constraints {
 public:
  Constraints(const PointList& list, std::vector<std::string>& warnings, Control control);

  const PointList& list() const { return list_; }
  bool empty() const { return zones_.empty() && !has_obstacles_; }
  bool has_obstacles() const { return has_obstacles_; }
  // The points that no polygon holds, where there is a -within.
  std::size_t free_count() const { return free_count_; }

  // The polygons that a point must stay in, by their numbers.
  std::span<const Index> polygons_of(Index point) const {
    if (zone_of_.empty() || zone_of_[point] == no_index) return {};
    return zones_[zone_of_[point]];
  }
  // A polygon, by its layer of -within and its place in that.
  struct Holder {
    Index layer;
    Index polygon;
    bool operator<(Holder other) const {
      return std::pair(layer, polygon) < std::pair(other.layer, other.polygon);
    }
  };
  // By their numbers: only polygons that hold a point have one.
  const std::vector<Holder>& holders() const { return used_; }

  // Those of a layer's points whose positions are outside their polygons, in the polygons' own CRS.
  std::vector<Index> escaped(std::size_t layer, std::span<const Index> points, std::span<const Vec> positions,
                             Control control) const;

 private:
  // One layer of -within.
  struct Areas {
    Crs crs;
    std::vector<double> shifts;  // of longitude, since the layers may count it differently
    std::vector<Transform> from_layer;
    PolygonIndex index;
  };

  void index_areas(Control control);
  // For each layer of -within, some points in its CRS.
  std::vector<std::vector<Vec>> in_areas(std::size_t layer, const std::vector<Vec>& points) const;
  std::vector<Holder> holders_of(const std::vector<std::vector<Vec>>& points, std::size_t k) const;
  Side side_of(Holder holder, Vec at) const;
  void locate(std::size_t layer, Control control);
  Index zone_for(const std::vector<Holder>& holders);

  const PointList& list_;

  std::vector<Areas> areas_;
  std::vector<Holder> used_;
  std::map<Holder, Index> number_of_;
  // A zone is the polygons that hold a home: one, unless they overlap.
  std::vector<std::vector<Index>> zones_;
  std::map<std::vector<Holder>, Index> zone_with_;
  std::vector<Index> zone_of_;
  std::size_t free_count_ = 0;
  bool has_obstacles_ = false;
};

}  // namespace spread::gis
