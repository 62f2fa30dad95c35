#include "solver/refine/tidy.hpp"

#include "solver/refine/homing.hpp"
#include "solver/refine/swaps.hpp"

namespace spread {
namespace {

template <class M>
class Slider {
 public:
  Slider(Patch<M>& patch, double spacing)
      : patch_(patch),
        stride_(0.6 * spacing * patch.typical_size()),
        tree_(patch.symbol_tree(patch.aim(spacing))) {}

  // Returns the share of the travel that it saved.
  double slide_all() {
    std::vector<std::pair<double, Index>> order;
    double total = 0;
    for (const auto& item : tree_.items()) {
      const Point& point = patch_.points[item.id];
      if (point.at == point.anchor) continue;
      order.emplace_back(length(point.at - point.home), tree_.slot_of(item));
      total += order.back().first;
    }
    // Those nearest home go first, and make room for the ones behind them.
    std::sort(order.begin(), order.end());
    double saved = 0;
    for (const auto& [travel, slot] : order) {
      patch_.control.check();
      const Point& point = point_in(slot);
      if (travel > 1.5 * stride_) slide_near(slot, point.anchor);
      if (point.at != point.anchor) slide_near(slot, point.at);
      saved += travel - length(point.at - point.home);
    }
    return total > 0 ? saved / total : 0;
  }

 private:
  struct Neighbour {
    Vec at;
    double need;
  };

  Point& point_in(std::size_t slot) { return patch_.points[tree_.items()[slot].id]; }

  void move(std::size_t slot, Vec to) {
    point_in(slot).at = to;
    tree_.move(slot, to);
  }

  // Moves the point to the free position nearest its home, within a stride of `centre`. Such a position
  // touches one neighbour, straight out from home, or else two.
  void slide_near(std::size_t slot, Vec centre) {
    const Point& point = point_in(slot);
    if (!list_neighbours(slot, centre)) return;
    Vec best = point.at;
    double best_travel = square(best - point.home) * (1 - 1e-9);
    const auto offer = [&](Vec at) {
      if (square(at - point.home) >= best_travel || !is_free(at, centre)) return;
      if (!patch_.permits(point, at)) {
        at = patch_.confine(point, at);
        if (square(at - point.home) >= best_travel || !is_free(at, centre)) return;
      }
      best = at;
      best_travel = square(at - point.home);
    };

    offer(point.anchor);
    offer(centre + L2::clamp(point.anchor - centre, 0.99 * stride_));
    for (std::size_t a = 0; a < near_.size(); ++a) {
      if (M::within(point.anchor - near_[a].at, near_[a].need)) {
        offer(near_[a].at + M::to_rim(point.anchor - near_[a].at, near_[a].need));
      } else if (!M::round) {
        offer({centre.x, point.anchor.y});
        offer({point.anchor.x, centre.y});
      }
      for (std::size_t b = 0; b < a; ++b) {
        if (const auto both = M::crossings(near_[a].at, near_[a].need, near_[b].at, near_[b].need)) {
          offer((*both)[0]);
          offer((*both)[1]);
        }
      }
    }
    if (best != point.at) move(slot, best);
  }

  // False where there are too many for the search over pairs to be worth it.
  bool list_neighbours(std::size_t slot, Vec centre) {
    const BoxTree::Item& self = tree_.items()[slot];
    near_.clear();
    return !tree_.search_near(centre, self.reach + stride_, [&](const BoxTree::Item& other) {
      const double need = self.reach + other.reach;
      if (&other == &self || !M::within(other.at - centre, need + stride_)) return false;
      near_.push_back({other.at, need});
      return near_.size() > 32;
    });
  }

  bool is_free(Vec at, Vec centre) const {
    return M::within(at - centre, stride_) &&
           std::none_of(near_.begin(), near_.end(), [&](const Neighbour& other) {
             return M::within(other.at - at, other.need * (1 - tolerance / 4));
           });
  }

  Patch<M>& patch_;
  double stride_;
  BoxTree tree_;
  std::vector<Neighbour> near_;
};

}  // namespace

template <class M>
void tidy(Patch<M>& patch, double spacing) {
  for (int round = 0; round < 8; ++round) {
    swap_towards_home(patch, 1);
    if (Slider<M>(patch, spacing).slide_all() < 0.005) break;
  }
  send_bystanders_home(patch, spacing);
  send_strays_home(patch, spacing);
}

template void tidy(Patch<L2>&, double);
template void tidy(Patch<Linf>&, double);

}  // namespace spread
