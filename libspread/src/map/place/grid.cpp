// Layers measured in their own grid, or in plain units.
#include "map/place/plane.hpp"

namespace spread::gis {

namespace {

class Grid : public Plane {
 public:
  explicit Grid(const Run& run) : Plane(run, run.crs(0)), compass_(crs_.compass()) {}

  void unproject(std::size_t /*layer*/, std::span<const Index> /*points*/,
                 std::span<Vec> /*positions*/) const override {}

  std::vector<Move> moves(std::size_t layer, std::span<const Index> points,
                          std::span<const Vec> written) const override {
    std::vector<Move> moves;
    moves.reserve(points.size());
    for (std::size_t k = 0; k < points.size(); ++k) {
      moves.push_back(
          move_by(unit_ * compass_(written[k] - run_.layer(layer).home[points[k]]), options_.metric));
    }
    return moves;
  }

 private:
  Crs::Compass compass_;
};

}  // namespace

std::unique_ptr<Surface> grid_surface(const Run& run) { return std::make_unique<Grid>(run); }

}  // namespace spread::gis
