#include "solver/refine/shorten/nearer_holes.hpp"

#include "solver/geometry/summit.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

constexpr double work_of_a_probe = 4;

class HoleFinder {
 public:
  HoleFinder(Patch& patch, double goal) : patch_(patch), goal_(goal), tree_(patch.symbol_tree(goal)) {}

  void shorten(double floor, double most_work) {
    std::vector<std::tuple<bool, double, std::size_t>> order;
    for (std::size_t slot = 0; slot < patch_.size(); ++slot) {
      const Point& point = point_in(slot);
      if (!point.pinned() && point.size > 0)
        order.emplace_back(room_at(point, point.at) < 0.99 * goal_, travel(point), slot);
    }
    std::sort(order.rbegin(), order.rend());
    for (const auto& [crowded, moved, slot] : order) {
      if (work_ >= most_work) break;
      const Point& point = point_in(slot);
      const double symbol = goal_ * point.size;
      if (move_to_hole(slot, crowded ? point.radius : moved - symbol, symbol) || !crowded) continue;
      // Holes that differ by less than this are not worth a long way.
      const double nearly = point.size * std::max(floor, 0.998 * room_at(point, point.at));
      move_to_hole(slot, moved - 3 * symbol, nearly);
    }
  }

 private:
  Point& point_in(std::size_t slot) const { return patch_.points[tree_.items()[slot].id]; }

  // The spacing that the point would have there, up to the goal.
  double room_at(const Point& point, Vec at) const {
    double room = goal_;
    tree_.search_near(at, 0.5 * goal_ * point.size, [&](const BoxTree::Item& item) {
      const Point& other = patch_.points[item.id];
      const double size = mean_size(point, other);
      if (&other != &point && size > 0) room = std::min(room, patch_.metric.norm(item.at - at) / size);
      return false;
    });
    return room;
  }

  double travel(const Point& point) const { return patch_.metric.norm(point.at - point.home); }

  // Looks in ever larger circles about home, up to `reach`.
  bool move_to_hole(std::size_t slot, double reach, double width) {
    Point& point = point_in(slot);
    const auto height = [&](Vec offset) {
      const Vec at = point.home + offset;
      return patch_.on_ground(point, at) ? point.size * room_at(point, at) : 0;
    };
    for (double range = 0; range < reach;) {
      patch_.control.check();
      range = std::min(reach, std::max(2 * range, goal_ * point.size));
      const Summit hole = find_summit(patch_.metric, range, {width, tuning::hole_probes, width}, height);
      work_ += work_of_a_probe * hole.evaluations;
      if (hole.height < width) continue;
      point.at = point.home + hole.offset;
      tree_.move(slot, point.at);
      // Boxes only grow with a move, and would soon make every search a slow one.
      if (++moves_ % (16 + patch_.size() / 64) == 0) tree_.refit([](const BoxTree::Item&) {});
      return true;
    }
    return false;
  }

  Patch& patch_;
  double goal_;
  BoxTree tree_;
  double work_ = 0;
  std::size_t moves_ = 0;
};

}  // namespace

void move_to_nearer_holes(Patch& patch, double spacing, double floor) {
  const std::size_t movers = patch.count_movers();
  if (movers < patch.size() && spacing > 0)
    HoleFinder(patch, patch.aim(spacing))
        .shorten(floor, tuning::nearer_hole_work + tuning::point_work * movers);
}

}  // namespace spread
