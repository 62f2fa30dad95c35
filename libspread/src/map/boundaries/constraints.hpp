// The shapes of -within and -avoid, made valid, and the polygons that hold each point.
#pragma once

#include <map>
#include <span>

#include "map/boundaries/geos.hpp"
#include "map/place/run.hpp"

namespace spread::gis {

// Paths in one CRS.
struct Drawing {
  Crs crs;
  std::vector<Path> rings;
  std::vector<Path> lines;
};

// Not for use from several threads at once, apart from polygons_of.
class Constraints {
 public:
  Constraints(const Run& run, std::vector<std::string>& warnings, Control control);

  const Run& run() const { return run_; }
  bool empty() const { return zones_.empty() && obstacles_.empty(); }
  // The points that no polygon holds, where there is a -within.
  std::size_t free_count() const { return free_count_; }

  // The polygons that a point must stay in, as numbers below polygon_count().
  std::span<const Index> polygons_of(Index point) const {
    if (zone_of_.empty() || zone_of_[point] == no_index) return {};
    return zones_[zone_of_[point]];
  }
  // Only polygons that hold a point have a number.
  std::size_t polygon_count() const { return used_.size(); }
  Drawing polygon(Index number) const;
  const std::vector<Drawing>& obstacles() const { return obstacles_; }

  // Those of a layer's points whose positions fail GEOS's own test, in the polygons' CRS.
  std::vector<Index> escaped(std::size_t layer, std::span<const Index> points, std::span<const Vec> positions,
                             Control control) const;

 private:
  // One layer of -within.
  struct Areas {
    Crs crs;
    std::vector<double> shifts;  // of longitude, since the layers may count it differently
    std::vector<Transform> from_layer;
    std::vector<Geos::Geometry> polygons;
    std::vector<Geos::Prepared> prepared;
    Geos::Tree tree;
  };
  struct Holder {
    Index areas;
    Index polygon;
    bool operator<(Holder other) const {
      return std::pair(areas, polygon) < std::pair(other.areas, other.polygon);
    }
  };

  void read_areas(std::vector<std::string>& warnings, Control control);
  void read_obstacles(std::vector<std::string>& warnings, Control control);
  // For each layer of -within, some points in its CRS.
  std::vector<std::vector<Vec>> in_areas(std::size_t layer, const std::vector<Vec>& points) const;
  std::vector<Holder> holders_of(const std::vector<std::vector<Vec>>& points, std::size_t k) const;
  bool holds(Holder holder, Vec at, bool strictly) const;
  void locate(std::size_t layer, Control control);
  Index zone_for(const std::vector<Holder>& holders);

  const Run& run_;
  Geos geos_;
  std::vector<Areas> areas_;
  std::vector<Holder> used_;
  std::map<Holder, Index> number_of_;
  // A zone is the polygons that hold a home: one, unless they overlap.
  std::vector<std::vector<Index>> zones_;
  std::map<std::vector<Holder>, Index> zone_with_;
  std::vector<Index> zone_of_;
  std::size_t free_count_ = 0;
  std::vector<Drawing> obstacles_;
};

}  // namespace spread::gis
