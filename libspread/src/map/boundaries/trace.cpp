#include "map/boundaries/trace.hpp"

#include <utility>

#include "map/earth/blocks.hpp"

namespace spread::gis {

namespace {

constexpr int most_cuts = 36;
// Off the middle, where an S-shaped curve would cross its chord.
constexpr double cut_at = 0.42;
// A point gives up this share of its way to an edge.
constexpr double share_of_way = 2e-4;

bool is_placed(Vec3 at) { return std::isfinite(square(at)); }

bool is_left_handed(const Crs& crs) {
  const Compass compass = crs.compass();
  return cross(compass.x, compass.y) < 0;
}

// Enough that a point on the permitted side is there by an exact test too.
double rounding(Vec3 a, Vec3 b) { return 2e-14 * std::max(length(a), length(b)); }

// How far a curve strays from its chord, judged by one point of it. Uneven progress shows a jump.
double bend(Vec3 from, Vec3 through, Vec3 to) {
  const Vec3 chord = to - from;
  const Vec3 miss = through - (from + cut_at * chord);
  if (square(miss) > 0.04 * square(chord) || chord == Vec3{}) return length(miss);
  return length(miss - (dot(miss, chord) / square(chord)) * chord);
}

// For points that count their longitudes differently.
void repeat_sideways(std::vector<Edge>& edges, double turn) {
  const std::size_t count = edges.size();
  for (const Vec3 shift : {Vec3{-turn}, Vec3{turn}}) {
    for (std::size_t k = 0; k < count; ++k)
      edges.push_back({edges[k].from + shift, edges[k].to + shift, edges[k].slack});
  }
}

}  // namespace

Tracer::Tracer(const PointList& list, const Space& space, Control control)
    : space_(space),
      tolerance_(std::max(1e-3 * list.usual_need(), 1e-5) / space.unit),
      ground_(list.geographic()),
      ground_to_space_(ground_, space.crs, control),
      control_(control) {}

void Tracer::use(const Crs& crs) {
  if (ground_to_source_ && crs == source_) return;
  source_ = crs;
  ground_to_source_.emplace(ground_, crs, control_);
  is_native_ = crs == space_.crs;
  mirrors_ = is_left_handed(crs) != is_left_handed(space_.crs);
}

// By undoing the way that points take to be tested: a datum shift and its reverse differ by millimetres.
std::vector<Tracer::Vertex> Tracer::carry(const std::vector<Vec>& points) const {
  std::vector<Vec> converted = points;
  if (!is_native_) {
    ground_to_source_->back(converted);
    ground_to_space_.forward(converted);
  }
  std::vector<Vertex> vertices(points.size());
  for_each_point(points.size(), control_, [&](std::size_t k) {
    vertices[k] = {points[k], is_finite(converted[k]) ? space_.lift(converted[k]) : Vec3{infinity}};
  });
  return vertices;
}

std::vector<Tracer::Piece> Tracer::pieces_of(const std::vector<std::span<const Path>>& shapes) const {
  std::vector<Vec> points;
  for (const std::span<const Path> paths : shapes) {
    for (const Path& path : paths) points.insert(points.end(), path.begin(), path.end());
  }
  const std::vector<Vertex> vertices = carry(points);
  std::vector<Piece> pieces;
  const Vertex* first = vertices.data();
  for (std::size_t shape = 0; shape < shapes.size(); ++shape) {
    for (const Path& path : shapes[shape]) {
      for (std::size_t k = path.size() == 1 ? 0 : 1; k < path.size(); ++k) {
        Piece& piece = pieces.emplace_back(Piece{first[k == 0 ? 0 : k - 1], first[k], shape});
        if (mirrors_) std::swap(piece.from, piece.to);
      }
      first += path.size();
    }
  }
  return pieces;
}

std::vector<std::vector<Edge>> Tracer::trace(const Crs& crs, const std::vector<std::span<const Path>>& shapes,
                                             bool are_rings) {
  use(crs);
  std::vector<std::vector<Edge>> edges(shapes.size());
  std::vector<Piece> pieces = pieces_of(shapes);
  if (space_.is_flat && is_native_) {
    for (const auto& [from, to, shape] : std::exchange(pieces, {}))
      edges[shape].push_back({from.at, to.at, rounding(from.at, to.at)});
  }
  for (int cut = 1; !pieces.empty(); ++cut) pieces = refine(pieces, cut == most_cuts, edges);
  for (std::vector<Edge>& own : edges) {
    // An edge with no length has no sides: a whole side of Antarctica shrinks to the pole.
    if (are_rings)
      std::erase_if(own, [](const Edge& e) { return length(e.to - e.from) <= rounding(e.from, e.to); });
    if (space_.is_flat && space_.crs.is_geographic()) repeat_sideways(own, space_.crs.full_turn());
  }
  return edges;
}

// Takes the pieces that are straight enough as edges, and returns the halves of the others.
std::vector<Tracer::Piece> Tracer::refine(const std::vector<Piece>& pieces, bool is_last,
                                          std::vector<std::vector<Edge>>& edges) {
  std::vector<Vec> points;
  points.reserve(pieces.size());
  for (const Piece& piece : pieces)
    points.push_back(piece.from.source + cut_at * (piece.to.source - piece.from.source));
  const std::vector<Vertex> cuts = carry(points);

  std::vector<Piece> halves;
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    control_.check();
    const auto& [from, to, shape] = pieces[k];
    if (!is_placed(from.at) && !is_placed(cuts[k].at) && !is_placed(to.at)) continue;
    const double noise = rounding(from.at, to.at) + (is_native_ ? 0 : tolerance_ / 100);
    const double slack = 2 * bend(from.at, cuts[k].at, to.at) + noise;
    if (std::isfinite(slack) && (slack <= tolerance_ || slack <= allowed_near(pieces[k]))) {
      edges[shape].push_back({from.at, to.at, slack});
    } else if (!is_last) {  // what is still bent by then jumps across the edge of the map
      halves.push_back({from, cuts[k], shape});
      halves.push_back({cuts[k], to, shape});
    }
  }
  return halves;
}

double Tracer::allowed_near(const Piece& piece) {
  if (!homes_) {
    std::vector<Ball> balls(space_.homes.size());
    for_each_point(balls.size(), control_,
                   [&](std::size_t i) { balls[i].at = space_.lift(space_.homes[i]); });
    homes_.emplace(std::move(balls), control_);
  }
  const Vec3 middle = 0.5 * (piece.from.at + piece.to.at);
  double nearest = infinity;
  // Within a fifth is near enough, and far quicker to find from a distance.
  homes_->search(
      middle, [&](double square_distance, double) { return 1.44 * square_distance >= nearest; },
      [&](const Ball& home) { nearest = std::min(nearest, square(home.at - middle)); });
  return share_of_way * (std::sqrt(nearest) / 1.2 - length(piece.to.at - middle));
}

}  // namespace spread::gis
