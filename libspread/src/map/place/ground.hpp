// The layers' points as longitude and latitude on one ellipsoid, and the way back.
#pragma once

#include <span>
#include <vector>

#include "map/earth/ellipsoid.hpp"
#include "map/earth/transform.hpp"
#include "map/request/point_list.hpp"

namespace spread::gis {

// The range in which a layer keeps its longitudes.
class Longitudes {
 public:
  Longitudes(const Crs& crs, std::span<const Vec> points);
  double wrap(double longitude, double home) const;

 private:
  double turn_ = 0;  // 0 in a projected CRS
  enum class Style { signed_half_turns, from_zero, unbounded } style_ = Style::signed_half_turns;
};

class Ground {
 public:
  // Throws InvalidPoint for a point that is no place on earth.
  Ground(const PointList& list, Control control);

  const Crs& crs() const { return crs_; }
  const Ellipsoid& ellipsoid() const { return ellipsoid_; }
  // In metres, with homes in degrees.
  const Problem& problem() const { return problem_; }

  // As Surface's functions of the same names.
  void unproject(std::size_t layer, std::span<const Index> points, std::span<Vec> places) const;
  std::vector<Move> moves(std::size_t layer, std::span<const Index> points,
                          std::span<const Vec> written) const;

 private:
  void add_layer(std::size_t layer);

  const PointList& list_;
  Control control_;
  Crs crs_;
  Ellipsoid ellipsoid_;
  Problem problem_;
  std::vector<Transform> transforms_;
  std::vector<Longitudes> longitudes_;
};

}  // namespace spread::gis
