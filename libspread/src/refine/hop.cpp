#include "refine/hop.hpp"

#include "gaps.hpp"
#include "geometry/summit.hpp"

namespace spread {
namespace {

constexpr double work_of_a_probe = 4;

template <class M>
class Hopper {
 public:
  Hopper(Patch<M>& patch, double goal) : patch_(patch), goal_(goal), tree_(patch.symbol_tree(goal)) {
    const std::vector<double> room = gaps(patch);
    for (const BoxTree::Item& item : tree_.items()) {
      if (!patch.points[item.id].pinned()) tightest_.emplace(room[item.id], tree_.slot_of(item));
    }
  }

  Jam run(double most_work) {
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
      if (hop(slot, has, infinity)) continue;
      // Points with larger disks can make way, and look for holes of their own.
      if (has > level_before) {
        level_before = has;
        before_evicting = patch_.layout();
        work_ += 0.1 * patch_.size();
      }
      if (!hop(slot, level_before, point_in(slot).radius)) break;
    }
    if (least_gap(patch_) < level_before) patch_.set_layout(before_evicting);
    return {.spacing = least_gap(patch_), .work = work_ + 5.0 * patch_.size()};
  }

 private:
  Point& point_in(std::size_t slot) const { return patch_.points[tree_.items()[slot].id]; }

  // Calls visit(slot, spacing) for at least the points that would have less than the goal.
  template <class Visit>
  void for_neighbours(const Point& point, Vec at, const Visit& visit) const {
    tree_.search_near(at, 0.5 * goal_ * point.size, [&](const BoxTree::Item& item) {
      const Point& other = patch_.points[item.id];
      const double size = mean_size(point, other);
      if (&other != &point && size > 0) visit(tree_.slot_of(item), M::norm(item.at - at) / size);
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

  // Looks near home first. The step is modest, so that whenever the work runs out, all have had a turn.
  bool hop(std::size_t slot, double to_beat, double firm) {
    Point& point = point_in(slot);
    if (point.size == 0) return false;
    const double wanted = point.size * std::min(goal_, std::max(1.25 * to_beat, 0.4 * goal_));
    const double least = std::min(wanted, 1.01 * to_beat * point.size);  // pushing does the finer work
    const auto height = [&](Vec offset) {
      const Vec at = point.home + offset;
      return patch_.on_ground(point, at) ? point.size * room_at(point, at, firm) : 0;
    };
    Summit best;
    for (double range = 0; range < point.radius && best.height < wanted;) {
      range = std::min(point.radius, std::max(2 * range, wanted));
      const double hopeless = range < point.radius ? wanted : std::max(least, best.height);
      const Summit hole = find_summit<M>(range, {wanted, 4000, hopeless}, height);
      work_ += work_of_a_probe * hole.evaluations;
      if (hole.height > best.height) best = hole;
    }
    if (best.height < least || best.height <= 0) return false;

    point.at = point.home + best.offset;
    tree_.move(slot, point.at);
    tightest_.emplace(best.height / point.size, slot);
    for_neighbours(point, point.at, [&](std::size_t other, double spacing) {
      if (point_in(other).radius > firm) tightest_.emplace(spacing, other);
    });
    return true;
  }

  using Entry = std::pair<double, std::size_t>;  // the room that a point had, and its slot

  Patch<M>& patch_;
  double goal_;
  BoxTree tree_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> tightest_;
  double work_ = 0;
};

}  // namespace

template <class M>
Jam hop_to_holes(Patch<M>& patch, double goal, double work) {
  return Hopper<M>(patch, goal).run(work);
}

template Jam hop_to_holes(Patch<L2>&, double, double);
template Jam hop_to_holes(Patch<Linf>&, double, double);

}  // namespace spread
