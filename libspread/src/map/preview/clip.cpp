#include "map/preview/clip.hpp"

#include <utility>

namespace spread::gis {

namespace {

// Keeps the part where dot(at, normal) is at most the limit.
void clip_side(const Path& path, Vec normal, double limit, bool is_ring, std::vector<Path>& pieces) {
  Path piece;
  for (std::size_t k = 0; k < path.size(); ++k) {
    const double beyond = dot(path[k], normal) - limit;
    const double before = k == 0 ? beyond : dot(path[k - 1], normal) - limit;
    if ((before > 0) != (beyond > 0)) {
      piece.push_back(path[k - 1] + (before / (before - beyond)) * (path[k] - path[k - 1]));
      if (beyond > 0 && !is_ring) pieces.push_back(std::exchange(piece, {}));
    }
    if (beyond <= 0) piece.push_back(path[k]);
  }
  if (piece.empty()) return;
  if (is_ring && piece.front() != piece.back()) piece.push_back(piece.front());
  pieces.push_back(std::move(piece));
}

}  // namespace

std::vector<Path> clipped(const Path& path, const Box& box, bool is_ring) {
  Box around;
  for (const Vec at : path) around.add(at);
  if (!around.meets(box)) return {};
  std::vector<Path> pieces{path};
  for (const auto& [normal, limit] : {std::pair{Vec{1, 0}, box.high.x}, std::pair{Vec{0, 1}, box.high.y},
                                      std::pair{Vec{-1, 0}, -box.low.x}, std::pair{Vec{0, -1}, -box.low.y}}) {
    std::vector<Path> kept;
    for (const Path& piece : pieces) clip_side(piece, normal, limit, is_ring, kept);
    pieces = std::move(kept);
  }
  return pieces;
}

}  // namespace spread::gis
