// Carries paths from their own CRS to where the points are solved. An edge is straight in its own CRS,
// so here it may curve: it is cut finely near the points, and coarsely far from them.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "map/boundaries/edges.hpp"
#include "map/earth/transform.hpp"
#include "map/request/point_list.hpp"

namespace spread::gis {

// A plane, or the unit sphere.
struct Space {
  Crs crs;
  std::function<Vec3(Vec)> lift;  // from coordinates in the CRS
  std::span<const Vec> homes;     // in the CRS
  double unit = 1;                // the metres in one unit of the space
  bool is_flat = true;
};

class Tracer {
 public:
  Tracer(const PointList& list, const Space& space, Control control);

  // The edges of each shape, all at once so that the host is asked in batches. Rings keep the inside on their
  // left. What has no place in the space is left out.
  std::vector<std::vector<Edge>> trace(const Crs& crs, const std::vector<std::span<const Path>>& shapes,
                                       bool are_rings);

 private:
  struct Vertex {
    Vec source;
    Vec3 at;
  };
  struct Piece {
    Vertex from;
    Vertex to;
    std::size_t shape;
  };

  void use(const Crs& crs);
  std::vector<Piece> pieces_of(const std::vector<std::span<const Path>>& shapes) const;
  std::vector<Vertex> carry(const std::vector<Vec>& points) const;
  std::vector<Piece> refine(const std::vector<Piece>& pieces, bool is_last,
                            std::vector<std::vector<Edge>>& edges);
  double allowed_near(const Piece& piece);

  const Space& space_;
  double tolerance_;  // for the edges next to a home
  Crs ground_;
  Transform ground_to_space_;
  Control control_;
  Crs source_;
  std::optional<Transform> ground_to_source_;
  bool is_native_ = false;
  bool mirrors_ = false;
  std::optional<SpaceTree<Ball>> homes_;
};

}  // namespace spread::gis
