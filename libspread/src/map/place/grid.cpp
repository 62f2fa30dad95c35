// Layers measured in their own grid, or in plain units.
#include "map/earth/blocks.hpp"
#include "map/place/plane.hpp"

namespace spread::gis {

namespace {

class Grid : public Plane {
 public:
  explicit Grid(const PointList& list) : Plane(list, list.crs(0)), compass_(crs_.compass()) {}

  void unproject(std::size_t /*layer*/, std::span<const Index> /*points*/,
                 std::span<Vec> /*positions*/) const override {}

  std::vector<Move> moves(std::size_t layer, std::span<const Index> points,
                          std::span<const Vec> written) const override {
    std::vector<Move> moves(points.size());
    for_each_point(points.size(), {}, [&](std::size_t k) {
      moves[k] = move_by(unit_ * compass_(written[k] - list_.layer(layer).home[points[k]]), options_.metric);
    });
    return moves;
  }

 private:
  Compass compass_;
};

}  // namespace

std::unique_ptr<Surface> grid_surface(const PointList& list) { return std::make_unique<Grid>(list); }

}  // namespace spread::gis
