#include "map/earth/leader_line.hpp"

namespace spread::gis {

LeaderLines::LeaderLines(Crs crs, Control control)
    : crs_(std::move(crs)), from_degrees_(crs_.is_located() ? crs_.geographic() : Crs(), crs_, control) {
  if (crs_.is_geographic()) {
    turn_ = crs_.full_turn();
    longest_whole_ = turn_ / 2;
  } else if (crs_.is_located()) {
    longest_whole_ = 500e3 / crs_.unit();
  }
}

std::vector<Segment> LeaderLines::between(Vec home, Vec position) const {
  const Segment move{home, position};
  std::vector<Segment> segments;
  for (const Part& part : along({&move, 1})) segments.push_back(part.segment);
  return segments;
}

std::vector<LeaderLines::Part> LeaderLines::along(std::span<const Segment> moves) const {
  // A jump runs from where a line leaves the map to where it comes back.
  std::vector<Segment> jumps;
  for (const Segment move : moves) {
    if (may_span_map(move)) jumps.push_back(turn_ > 0 ? jump_in_degrees(move) : move);
  }
  if (turn_ == 0 && !jumps.empty()) jumps = jumps_in_projection(std::move(jumps));

  std::vector<Part> parts;
  const Segment* next = jumps.data();
  for (std::size_t k = 0; k < moves.size(); ++k) {
    const auto [home, position] = moves[k];
    const auto [leaves, returns] = may_span_map(moves[k]) ? *next++ : Segment{position, position};
    // An end may lie on the edge itself.
    if (home != leaves) parts.push_back({k, {home, leaves}});
    if (returns != position || home == leaves) parts.push_back({k, {returns, position}});
  }
  return parts;
}

bool LeaderLines::may_span_map(Segment move) const {
  return (turn_ > 0 ? std::abs(move.to.x - move.from.x) : length(move.to - move.from)) > longest_whole_;
}

Segment LeaderLines::jump_in_degrees(Segment move) const {
  const auto [home, position] = move;
  const double east_edge = std::max(home.x, position.x) > turn_ / 2 ? turn_ : turn_ / 2;
  const bool eastwards = home.x > position.x;
  const double leaves = eastwards ? east_edge : east_edge - turn_;
  const double returns = eastwards ? east_edge - turn_ : east_edge;
  const double before = std::abs(leaves - home.x);
  const double whole = before + std::abs(position.x - returns);
  const double latitude = whole > 0 ? home.y + (position.y - home.y) * before / whole : home.y;
  return {{leaves, latitude}, {returns, latitude}};
}

// Halves the way again and again, keeping the half that is longer on the map. At an edge it never shrinks.
std::vector<Segment> LeaderLines::jumps_in_projection(std::vector<Segment> drawn) const {
  std::vector<Vec> degrees;
  std::vector<Segment> jumps;
  std::vector<std::size_t> open;
  for (const Segment move : drawn) {
    open.push_back(jumps.size());
    degrees.insert(degrees.end(), {move.from, move.to});
    jumps.push_back({move.to, move.to});
  }
  from_degrees_.back(degrees);
  for (const std::size_t k : open)
    degrees[2 * k + 1].x = degrees[2 * k].x + std::remainder(degrees[2 * k + 1].x - degrees[2 * k].x, 360);
  const auto middle = [&](std::size_t k) { return 0.5 * (degrees[2 * k] + degrees[2 * k + 1]); };

  for (int step = 0; step < 36 && !open.empty(); ++step) {
    std::vector<Vec> on_map;
    on_map.reserve(open.size());
    for (const std::size_t k : open) on_map.push_back({std::remainder(middle(k).x, 360), middle(k).y});
    from_degrees_.forward(on_map);
    for (std::size_t n = 0; n < open.size(); ++n) {
      Segment& half = drawn[open[n]];
      const bool is_near_start = length(on_map[n] - half.from) < length(on_map[n] - half.to);
      degrees[2 * open[n] + (is_near_start ? 0 : 1)] = middle(open[n]);
      (is_near_start ? half.from : half.to) = on_map[n];
    }
    std::erase_if(open, [&](std::size_t k) {
      const double span = length(drawn[k].to - drawn[k].from);
      return !std::isfinite(span) || span < longest_whole_ / 100;
    });
  }
  for (const std::size_t k : open) jumps[k] = drawn[k];
  return jumps;
}

}  // namespace spread::gis
