#include "solver/refine/shorten/shorten.hpp"

#include "solver/refine/shorten/homing.hpp"
#include "solver/refine/shorten/swaps.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

class Slider {
 public:
  Slider(Patch& patch, double spacing)
      : patch_(patch),
        stride_(tuning::slide_stride * spacing * patch.typical_size()),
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

  std::optional<std::array<Vec, 2>> crossings(const Neighbour& a, const Neighbour& b) const {
    return patch_.metric.visit([&](auto metric) { return metric.crossings(a.at, a.need, b.at, b.need); });
  }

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
    std::array<bool, tuning::most_neighbours> may_gain{};
    for (std::size_t a = 0; a < near_.size(); ++a) {
      may_gain[a] = patch_.metric.within(near_[a].at - point.home, near_[a].need + std::sqrt(best_travel));
      if (patch_.metric.within(point.anchor - near_[a].at, near_[a].need)) {
        offer(near_[a].at + patch_.metric.to_rim(point.anchor - near_[a].at, near_[a].need));
      } else if (!patch_.metric.round) {
        offer({centre.x, point.anchor.y});
        offer({point.anchor.x, centre.y});
      }
      // A neighbour matters only if its rim comes nearer home than the best so far.
      if (!may_gain[a]) continue;
      for (std::size_t b = 0; b < a; ++b) {
        if (!may_gain[b]) continue;
        if (const auto both = crossings(near_[a], near_[b])) {
          offer((*both)[0]);
          offer((*both)[1]);
        }
      }
    }
    if (best != point.at) move(slot, best);
  }

  // False where one of them covers the whole stride, or there are too many for the search over pairs to be
  // worth it.
  bool list_neighbours(std::size_t slot, Vec centre) {
    const BoxTree::Item& self = tree_.items()[slot];
    near_.clear();
    return !tree_.search_near(centre, self.reach + stride_, [&](const BoxTree::Item& other) {
      const double need = self.reach + other.reach;
      if (&other == &self || !patch_.metric.within(other.at - centre, need + stride_)) return false;
      near_.push_back({other.at, need});
      return near_.size() == tuning::most_neighbours ||
             (need > stride_ && patch_.metric.within(other.at - centre, need - stride_));
    });
  }

  bool is_free(Vec at, Vec centre) const {
    return patch_.metric.within(at - centre, stride_) &&
           0 == std::count_if(near_.begin(), near_.end(), [&](const Neighbour& other) {
             return patch_.metric.within(other.at - at, other.need * (1 - tolerance / 4));
           });
  }

  Patch& patch_;
  double stride_;
  BoxTree tree_;
  std::vector<Neighbour> near_;
};

}  // namespace

void shorten_travel(Patch& patch, double spacing, int most_rounds) {
  for (int round = 0; round < most_rounds; ++round) {
    swap_towards_home(patch, 1);
    if (Slider(patch, spacing).slide_all() < tuning::least_slide_gain) break;
  }
  send_bystanders_home(patch, spacing);
  send_strays_home(patch, spacing);
}

}  // namespace spread
