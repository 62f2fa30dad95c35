#include "solver/refine/search/holes.hpp"

#include "solver/geometry/summit.hpp"
#include "solver/patch/gaps.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

constexpr double work_of_a_probe = 4;

class HoleFinder {
 public:
  HoleFinder(Patch& patch, double goal) : patch_(patch), goal_(goal), tree_(patch.symbol_tree(goal)) {}

  Jam widen(double most_work) {
    const std::vector<double> room = gaps(patch_);
    for (const BoxTree::Item& item : tree_.items()) {
      if (!patch_.points[item.id].pinned()) tightest_.emplace(room[item.id], tree_.slot_of(item));
    }
    Layout before_evicting;
    double level_before = 0;
    while (!tightest_.empty() && !reaches(tightest_.top().first, goal_) && work_ < most_work) {
      patch_.control.check();
      const auto [had, slot] = tightest_.top();
      tightest_.pop();
      const double has = room_at(point_in(slot), point_in(slot).at, infinity);
      if (has > had) {
        tightest_.emplace(has, slot);
        continue;
      }
      if (move_to_wider(slot, has, infinity)) continue;
      // Points with larger disks can make way, and look for holes of their own.
      if (has > level_before) {
        level_before = has;
        before_evicting = patch_.layout();
        work_ += 0.1 * patch_.size();
      }
      if (!move_to_wider(slot, level_before, point_in(slot).radius)) break;
    }
    if (least_gap(patch_) < level_before) patch_.set_layout(before_evicting);
    return {.spacing = least_gap(patch_), .work = work_ + 5.0 * patch_.size()};
  }

  void shorten(double floor, double most_work) {
    std::vector<std::tuple<bool, double, std::size_t>> order;
    for (std::size_t slot = 0; slot < patch_.size(); ++slot) {
      const Point& point = point_in(slot);
      if (!point.pinned() && point.size > 0)
        order.emplace_back(room_at(point, point.at, infinity) < 0.99 * goal_, travel(point), slot);
    }
    std::sort(order.rbegin(), order.rend());
    for (const auto& [crowded, moved, slot] : order) {
      if (work_ >= most_work) break;
      const Point& point = point_in(slot);
      const double symbol = goal_ * point.size;
      if (move_to_hole(slot, crowded ? point.radius : moved - symbol, symbol) || !crowded) continue;
      // Holes that differ by less than this are not worth a long way.
      const double nearly = point.size * std::max(floor, 0.998 * room_at(point, point.at, infinity));
      move_to_hole(slot, moved - 3 * symbol, nearly);
    }
  }

 private:
  Point& point_in(std::size_t slot) const { return patch_.points[tree_.items()[slot].id]; }

  // Calls visit(slot, spacing) for at least the points that would have less than the goal.
  template <class Visit>
  void for_neighbours(const Point& point, Vec at, const Visit& visit) const {
    tree_.search_near(at, 0.5 * goal_ * point.size, [&](const BoxTree::Item& item) {
      const Point& other = patch_.points[item.id];
      const double size = mean_size(point, other);
      if (&other != &point && size > 0) visit(tree_.slot_of(item), patch_.metric.norm(item.at - at) / size);
      return false;
    });
  }

  // The spacing that the point would have, up to the goal, from those with a radius up to `firm`.
  double room_at(const Point& point, Vec at, double firm) const {
    double room = goal_;
    for_neighbours(point, at, [&](std::size_t slot, double spacing) {
      if (point_in(slot).radius <= firm) room = std::min(room, spacing);
    });
    return room;
  }

  // In ever larger circles about home, up to `reach`. Failing one that is `wanted`, the widest above `least`.
  Summit nearest_hole(const Point& point, double reach, double wanted, double least, double firm) {
    const auto height = [&](Vec offset) {
      const Vec at = point.home + offset;
      return patch_.on_ground(point, at) ? point.size * room_at(point, at, firm) : 0;
    };
    Summit best;
    for (double range = 0; range < reach && best.height < wanted;) {
      patch_.control.check();
      range = std::min(reach, std::max(2 * range, goal_ * point.size));
      const double hopeless = range < reach ? wanted : std::max(least, best.height);
      const Summit hole = find_summit(patch_.metric, range, {wanted, tuning::hole_probes, hopeless}, height);
      work_ += work_of_a_probe * hole.evaluations;
      if (hole.height > best.height) best = hole;
    }
    return best;
  }

  double travel(const Point& point) const { return patch_.metric.norm(point.at - point.home); }

  void move(std::size_t slot, const Summit& hole) {
    Point& point = point_in(slot);
    point.at = point.home + hole.offset;
    tree_.move(slot, point.at);
    // Boxes only grow with a move, and would soon make every search a slow one.
    if (++moves_ % (16 + patch_.size() / 64) == 0) tree_.refit([](const BoxTree::Item&) {});
  }

  bool move_to_hole(std::size_t slot, double reach, double width) {
    const Summit hole = nearest_hole(point_in(slot), reach, width, width, infinity);
    if (hole.height < width) return false;
    move(slot, hole);
    return true;
  }

  // The step is modest, so that whenever the work runs out, all have had a turn.
  bool move_to_wider(std::size_t slot, double to_beat, double firm) {
    const Point& point = point_in(slot);
    if (point.size == 0) return false;
    const double wanted = point.size * std::min(goal_, std::max(1.25 * to_beat, 0.4 * goal_));
    const double least = std::min(wanted, 1.01 * to_beat * point.size);  // pushing does the finer work
    const Summit best = nearest_hole(point, point.radius, wanted, least, firm);
    if (best.height < least || best.height <= 0) return false;

    move(slot, best);
    tightest_.emplace(best.height / point.size, slot);
    for_neighbours(point, point.at, [&](std::size_t other, double spacing) {
      if (point_in(other).radius > firm) tightest_.emplace(spacing, other);
    });
    return true;
  }

  using Entry = std::pair<double, std::size_t>;  // the room that a point had, and its slot

  Patch& patch_;
  double goal_;
  BoxTree tree_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> tightest_;
  double work_ = 0;
  std::size_t moves_ = 0;
};

}  // namespace

Jam move_to_wider_holes(Patch& patch, double goal, double work) {
  return HoleFinder(patch, goal).widen(work);
}

void move_to_nearer_holes(Patch& patch, double spacing, double floor) {
  const std::size_t movers = patch.count_movers();
  if (movers < patch.size() && spacing > 0)
    HoleFinder(patch, patch.aim(spacing))
        .shorten(floor, tuning::nearer_hole_work + tuning::point_work * movers);
}

}  // namespace spread
