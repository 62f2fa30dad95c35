#include "solver/refine/search/paths.hpp"

#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

class PathShifter {
 public:
  PathShifter(const Patch& patch, Relaxation& relaxation, double spacing, Random& random)
      : patch_(patch),
        at_(relaxation.positions()),
        stress_(relaxation.stress()),
        spacing_(spacing),
        symbol_(spacing * patch.typical_size()),
        random_(random),
        disturbed_(patch.size()) {
    const auto symbol = [&](Index i) {
      return BoxTree::Item{at_[i], 0.5 * spacing * patch.points[i].size, i};
    };
    tree_ = BoxTree::over(patch.size(), symbol, patch.control);
  }

  std::size_t shift_most_stressed(std::size_t most_moves) {
    std::size_t moves = 0;
    const double most = *std::max_element(stress_.begin(), stress_.end());
    std::vector<std::pair<double, Index>> order;
    for (Index i = 0; i < patch_.size(); ++i) {
      if (stress_[i] > 0.02 * most) order.emplace_back(-stress_[i] * std::pow(random_.share(), 2), i);
    }
    std::sort(order.begin(), order.end());
    for (const auto& [rank, i] : order) {
      patch_.control.check();
      if (disturbed_[i]) continue;
      move_out(i);
      if (++moves == most_moves) break;
    }
    return moves;
  }

 private:
  struct Hole {
    double cost = 0;
    Index occupant = no_index;  // the nearest point
  };

  // Half of the samples are on the rim, where holes are most common.
  Vec sample(Index i) {
    const Point& point = patch_.points[i];
    const double far = symbol_ * (2 + std::sqrt(static_cast<double>(patch_.size())));
    if (point.radius > far) return patch_.confine(point, at_[i] + far * random_.share() * random_.in_disk());
    const Vec offset = point.radius * (patch_.metric.round ? random_.in_disk() : random_.in_square());
    return patch_.confine(
        point, point.home + (random_.next() % 2 == 0 ? offset : patch_.metric.to_rim(offset, point.radius)));
  }

  // An overlap costs more with a point that is under stress itself, since it cannot give way.
  Hole examine(Index i, Vec at, double own_stress) const {
    Hole hole;
    double deepest = 0;
    const double reach = 0.5 * spacing_ * patch_.points[i].size;
    tree_.search_near(at, reach, [&](const BoxTree::Item& other) {
      const double overlap = reach + other.reach - patch_.metric.norm(other.at - at);
      if (overlap <= 0) return false;
      const bool stuck = disturbed_[other.id] || patch_.points[other.id].pinned();
      hole.cost +=
          overlap * overlap * (stuck ? 4 : 1 + 2 * std::sqrt(std::min(stress_[other.id] / own_stress, 1.0)));
      if (overlap > deepest && !stuck) {
        deepest = overlap;
        hole.occupant = other.id;
      }
      return false;
    });
    return hole;
  }

  bool can_replace(Index i, Index other) const {
    const Point& point = patch_.points[i];
    return patch_.points[other].size >= 0.7 * point.size &&
           patch_.metric.within(at_[other] - point.home, point.radius + 0.1 * symbol_) &&
           patch_.on_ground(point, at_[other]);
  }

  // Random walks from point to point. The one that ends in the best hole is carried out.
  void move_out(Index first) {
    std::vector<Index> walk{first};
    std::vector<Index> best_walk;
    Vec best_end;
    double least_cost = infinity;
    const bool close_cycle = random_.share() < 0.2;
    for (int count = 0; count < tuning::path_samples; ++count) {
      const Vec at = sample(walk.back());
      const Hole hole = examine(walk.back(), at, stress_[first]);
      if (hole.cost < least_cost) {
        least_cost = hole.cost;
        best_walk = walk;
        best_end = at;
      }
      const Index next = hole.occupant;
      if (next == no_index || std::count(walk.begin(), walk.end(), next) > 0 ||
          !can_replace(walk.back(), next)) {
        if (random_.share() < 0.2) walk = {first};
        continue;
      }
      walk.push_back(next);
      const bool roomier =
          patch_.points[next].radius - patch_.metric.norm(at_[first] - patch_.points[next].home) >
          0.2 * symbol_;
      if (close_cycle && roomier && can_replace(next, first) &&
          patch_.points[next].home != patch_.points[first].home)
        return shift(walk, at_[first]);
      if (walk.size() > tuning::longest_path) walk = {first};
    }
    shift(best_walk, best_end);
  }

  void shift(const std::vector<Index>& walk, Vec end) {
    disturb(at_[walk[0]], 2.5 * symbol_);
    disturb(end, symbol_);
    for (std::size_t k = 0; k < walk.size(); ++k) {
      at_[walk[k]] = k + 1 < walk.size() ? at_[walk[k + 1]] : end;
      disturbed_[walk[k]] = true;
    }
  }

  void disturb(Vec at, double reach) {
    tree_.search_near(at, reach, [&](const BoxTree::Item& other) {
      if (patch_.metric.within(other.at - at, reach)) disturbed_[other.id] = true;
      return false;
    });
  }

  const Patch& patch_;
  Layout& at_;
  std::vector<double> stress_;
  double spacing_;
  double symbol_;
  Random& random_;
  BoxTree tree_;
  std::vector<bool> disturbed_;  // by an earlier move, whose effect is not known until the next push
};

}  // namespace

std::size_t shift_along_paths(const Patch& patch, Relaxation& relaxation, double spacing, std::size_t moves,
                              Random& random) {
  return PathShifter(patch, relaxation, spacing, random).shift_most_stressed(moves);
}

}  // namespace spread
