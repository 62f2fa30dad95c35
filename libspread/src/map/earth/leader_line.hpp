// The shape of a line from home to a moved point.
#pragma once

#include <optional>
#include <vector>

#include "map/earth/crs.hpp"

namespace spread::gis {

struct Segment {
  Vec from;
  Vec to;
};

class LeaderLines {
 public:
  explicit LeaderLines(OGRSpatialReferenceH crs);

  // One segment; or two, where the short way leaves the map at one edge and comes back at the other.
  std::vector<Segment> between(Vec home, Vec position);

 private:
  std::vector<Segment> in_degrees(Vec home, Vec position) const;
  std::vector<Segment> in_projection(Vec home, Vec position);

  Crs crs_;
  double turn_ = 0;                  // a full circle, if the CRS is geographic
  double longest_whole_ = infinity;  // no shorter line can span the map
  std::optional<Transform> from_degrees_;
};

}  // namespace spread::gis
