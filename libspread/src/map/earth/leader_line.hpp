// The shape of a line from home to a moved point.
#pragma once

#include <vector>

#include "map/earth/transform.hpp"

namespace spread::gis {

struct Segment {
  Vec from;
  Vec to;
};

class LeaderLines {
 public:
  explicit LeaderLines(Crs crs, Control control = {});

  // One segment; or two, where the short way leaves the map at one edge and comes back at the other.
  std::vector<Segment> between(Vec home, Vec position) const;

  struct Part {
    std::size_t move;
    Segment segment;
  };
  // The same for many moves at once, in their order.
  std::vector<Part> along(std::span<const Segment> moves) const;

 private:
  bool may_span_map(Segment move) const;
  Segment jump_in_degrees(Segment move) const;
  std::vector<Segment> jumps_in_projection(std::vector<Segment> drawn) const;

  Crs crs_;
  Transform from_degrees_;
  double turn_ = 0;                  // a full circle, if the CRS is geographic
  double longest_whole_ = infinity;  // no shorter line can span the map
};

}  // namespace spread::gis
