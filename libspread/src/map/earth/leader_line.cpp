#include "map/earth/leader_line.hpp"

#include <array>

namespace spread::gis {

LeaderLines::LeaderLines(OGRSpatialReferenceH crs) : crs_(crs) {
  if (crs_.is_geographic()) {
    turn_ = crs_.full_turn();
    longest_whole_ = turn_ / 2;
  } else if (crs_.is_located()) {
    longest_whole_ = 500e3 / crs_.unit();
  }
}

std::vector<Segment> LeaderLines::between(Vec home, Vec position) {
  const double span = turn_ > 0 ? std::abs(position.x - home.x) : length(position - home);
  if (!(span > longest_whole_)) return {{home, position}};
  std::vector<Segment> parts = turn_ > 0 ? in_degrees(home, position) : in_projection(home, position);
  // An end may lie on the edge itself.
  if (parts.size() == 2 && parts[0].from == parts[0].to) parts.erase(parts.begin());
  if (parts.size() == 2 && parts[1].from == parts[1].to) parts.pop_back();
  return parts;
}

std::vector<Segment> LeaderLines::in_degrees(Vec home, Vec position) const {
  const double east_edge = std::max(home.x, position.x) > turn_ / 2 ? turn_ : turn_ / 2;
  const bool eastwards = home.x > position.x;
  const double leaves = eastwards ? east_edge : east_edge - turn_;
  const double returns = eastwards ? east_edge - turn_ : east_edge;
  const double before = std::abs(leaves - home.x);
  const double whole = before + std::abs(position.x - returns);
  const double latitude = whole > 0 ? home.y + (position.y - home.y) * before / whole : home.y;
  return {{home, {leaves, latitude}}, {{returns, latitude}, position}};
}

// Halves the way again and again, keeping the half that is longer on the map. At an edge it never shrinks.
std::vector<Segment> LeaderLines::in_projection(Vec home, Vec position) {
  if (!from_degrees_) from_degrees_.emplace(crs_.geographic(), crs_);
  std::array<Vec, 2> drawn{home, position};
  std::array<Vec, 2> degrees = drawn;
  from_degrees_->back(degrees);
  degrees[1].x = degrees[0].x + std::remainder(degrees[1].x - degrees[0].x, 360);
  for (int step = 0; step < 36; ++step) {
    const Vec middle = 0.5 * (degrees[0] + degrees[1]);
    Vec on_map{std::remainder(middle.x, 360), middle.y};
    from_degrees_->forward({&on_map, 1});
    const int nearer = length(on_map - drawn[0]) < length(on_map - drawn[1]) ? 0 : 1;
    degrees.at(nearer) = middle;
    drawn.at(nearer) = on_map;
    if (!is_finite(on_map) || length(drawn[1] - drawn[0]) < longest_whole_ / 100) return {{home, position}};
  }
  return {{home, drawn[0]}, {drawn[1], position}};
}

}  // namespace spread::gis
