#include "solver/refine/crowded/share.hpp"

#include "solver/patch/gaps.hpp"
#include "solver/refine/relax/contacts.hpp"
#include "solver/refine/search/slack_swaps.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

struct Stage {
  double least;
  double most;
  double overlap;  // that a typical crowded point keeps up with its neighbours, over its own spacing
  double pull;     // towards home, over the force of that overlap
};

// Steps with momentum rather than by L-BFGS: each is in proportion to the point's own spacing, so spots whose
// spacings differ a thousandfold settle together.
class Sharer {
 public:
  Sharer(Patch& patch, std::vector<double>& own)
      : patch_(patch), own_of_point_(own), layout_(patch.layout()), contacts_(patch, layout_) {
    for (const Index i : contacts_.movers()) {
      const Point& point = patch.points[i];
      now_.push_back({point.at, own[i]});
      movers_.push_back({point.home, point.radius, point.size});
    }
    next_ = now_;
    loads_.resize(now_.size());
  }

  void settle(const Stage& stage, int steps) {
    stage_ = stage;
    double sum = stage.most;
    double crowded = 1;
    for (const State& state : now_) {
      sum += state.own < stage.most ? state.own : 0;
      crowded += state.own < stage.most ? 1 : 0;
    }
    typical_ = sum / crowded;
    const int listed_for =
        stage.overlap > tuning::late_overlap ? tuning::steps_per_listing : tuning::late_steps_per_listing;
    for (int step = 0; step < steps && (step % listed_for > 0 || list_contacts()); ++step) {
      for_each_index(contacts_.blocks().size(), 1, [&](std::size_t k) {
        patch_.control.check();
        patch_.metric.visit([&](auto metric) { step_block<decltype(metric)>(contacts_.blocks()[k]); });
      });
      now_.swap(next_);
    }
    for (std::size_t k = 0; k < now_.size(); ++k) {
      patch_.points[contacts_.movers()[k]].at = now_[k].at;
      own_of_point_[contacts_.movers()[k]] = now_[k].own;
    }
  }

 private:
  struct State {
    Vec at;
    double own;
  };
  struct Mover {
    Vec home;
    double radius;
    double size;

    Vec velocity{};
    Vec clear_about{};  // a disk that is known to be free of terrain
    double clear = 0;
  };
  struct Load {
    Vec force;
    double overlap = 0;  // summed, as a spacing
    double touching = 0;
  };

  bool list_contacts() {
    Layout at(now_.size());
    std::vector<double> reach(now_.size());
    for (std::size_t k = 0; k < now_.size(); ++k) {
      at[k] = now_[k].at;
      reach[k] =
          (1 + tuning::least_share_skin + tuning::share_skin * std::sqrt(stage_.overlap)) * now_[k].own;
    }
    return contacts_.list(at, reach, 0);
  }

  template <class M, bool both, class Other>
  void add_loads(const Buffer<Contacts::Pair>& pairs, const Other& state_of) {
    const State* const now = now_.data();
    Load* const loads = loads_.data();
    // A point with a far larger spacing would otherwise shoot a small one through its crowd.
    const double bearable = tuning::bearable * stage_.overlap;
    const auto positive = [](double value) { return 0.5 * (value + std::abs(value)); };
    for (const Contacts::Pair& pair : pairs) {
      const State self = now[pair.self];
      const State other = state_of(pair.other);
      const double distance = M::norm(self.at - other.at);
      const double gap = distance / pair.size;
      const double mine = positive(self.own - gap);
      const double theirs = positive(other.own - gap);
      const Vec away = (0.5 * pair.size) * pair.away<M>(self.at - other.at, distance);
      const auto add = [](Load& load, Vec push, double overlap) {
        load = {load.force + push, load.overlap + overlap, load.touching + static_cast<int>(overlap > 0)};
      };
      add(loads[pair.self], (mine + std::min(theirs, bearable * self.own)) * away, mine);
      if (both) add(loads[pair.other], -(theirs + std::min(mine, bearable * other.own)) * away, theirs);
    }
  }

  template <class M>
  void step_block(const Contacts::Block& block) {
    std::fill(loads_.begin() + block.begin, loads_.begin() + block.end, Load());
    const auto mover_at = [now = now_.data()](Index j) { return now[j]; };
    add_loads<M, true>(block.inside, mover_at);
    add_loads<M, false>(block.across, mover_at);
    add_loads<M, false>(block.pinned, [&](Index j) { return State{layout_[j], 0}; });

    const auto overlap_for = [&](double own) {
      const double smaller = typical_ / own;
      return std::min(0.9, stage_.overlap * std::min(std::max(smaller * smaller, 1 / tuning::most_weight),
                                                     tuning::most_weight)) *
             own;
    };
    const double pull = stage_.pull * overlap_for(stage_.most) / stage_.most;
    for (Index i = block.begin; i < block.end; ++i) {
      const auto [at, own] = now_[i];
      const Load& load = loads_[i];
      Mover& mover = movers_[i];
      const double growth =
          tuning::growth_rate * (overlap_for(own) - load.overlap) / std::max(load.touching, 1.0);
      const double symbol = own * mover.size;
      const Vec travel = at - mover.home;
      const Vec force =
          load.force - (pull * symbol / std::sqrt(square(travel) + 0.09 * symbol * symbol + 1e-300)) * travel;
      const Vec step =
          tuning::momentum * mover.velocity + (tuning::step_length / std::max(load.touching, 6.0)) * force;
      Vec to = at + step;
      if (!M::within(to - mover.home, mover.radius))
        to = mover.home + M::clamp(to - mover.home, mover.radius);
      if (patch_.terrain != nullptr && square(to - mover.clear_about) >= mover.clear * mover.clear)
        to = on_ground(i, to);
      mover.velocity = to - at;
      next_[i] = {to, std::min(std::max(own + growth, stage_.least), stage_.most)};
    }
  }

  Vec on_ground(Index i, Vec to) {
    Point point = patch_.points[contacts_.movers()[i]];
    point.at = now_[i].at;
    const double clear = patch_.clearance(point, to, stage_.most * point.size).distance;
    if (clear < 0) return patch_.confine(point, to);
    movers_[i].clear = clear;
    return movers_[i].clear_about = to;
  }

  Patch& patch_;
  std::vector<double>& own_of_point_;
  Stage stage_{};
  Layout layout_;
  Contacts contacts_;
  double typical_ = 0;  // of the crowded points' own spacings
  std::vector<State> now_;
  std::vector<State> next_;
  std::vector<Mover> movers_;
  std::vector<Load> loads_;
};

}  // namespace

void share_room(Patch& patch, const Sharing& sharing) {
  const double most = patch.aim(sharing.most) * (1 + tuning::last_overlap);
  const double least = std::clamp(sharing.least * (1 + tuning::last_overlap), 1e-9 * most, most);
  std::vector<double> own = gaps(patch);
  for (double& spacing : own) spacing = std::clamp(spacing, least, most);
  const double depth =
      std::max(1.0, patch.mean_travel() / (tuning::share_depth * most * patch.typical_size()));
  const int stages = tuning::share_stages;
  std::optional<Sharer> sharer;
  for (int k = 0; k < stages; ++k) {
    const double overlap =
        sharing.overlap * std::pow(tuning::last_overlap / sharing.overlap, k / (stages - 1.0));
    if (!sharer) sharer.emplace(patch, own);
    sharer->settle({least, most, overlap, k + 1 < stages ? tuning::share_pull / depth : 0}, sharing.steps);
    if (k >= tuning::swap_stages) continue;
    sharer.reset();
    Layout at = patch.layout();
    const std::vector<Index> seat_of = swap_for_slack(patch, at, own);
    patch.set_layout(at);
    const std::vector<double> before = own;
    for (Index i = 0; i < patch.size(); ++i) own[i] = before[seat_of[i]];
  }
}

}  // namespace spread
