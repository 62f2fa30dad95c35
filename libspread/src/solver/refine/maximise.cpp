#include "solver/refine/maximise.hpp"

#include "solver/bound/bound.hpp"
#include "solver/gaps.hpp"
#include "solver/lattice/search.hpp"
#include "solver/refine/hop.hpp"
#include "solver/refine/lattice_start.hpp"
#include "solver/refine/local_search.hpp"
#include "solver/refine/press.hpp"
#include "solver/runtime/parallel.hpp"

namespace spread {
namespace {

// Basin hopping: each attempt presses a layout a little harder than the best can bear, and lets it go.
// The patch always holds the best layout.
template <class M>
class Maximiser {
 public:
  Maximiser(Patch<M>& patch, double goal, double work)
      : patch_(patch),
        movers_(patch.count_movers()),
        size_(patch.typical_size()),
        goal_(goal),
        work_(work),
        best_{least_gap(patch)} {}

  const Jam& best() const { return best_; }
  bool done() const { return reaches(best_.spacing, goal_); }

  void keep_if_best(const Patch<M>& trial, Jam jam) {
    jam.work += best_.work;
    best_.work = jam.work;
    if (jam.spacing <= best_.spacing) return;
    best_ = std::move(jam);
    patch_.set_layout(trial.layout());
  }

  // From now on, attempts may also start afresh.
  void start_from_lattice(const Partition& stacks, Vec origin) {
    stacks_ = &stacks;
    Patch<M> trial = patch_;
    pitch_ = match_tightly(trial, stacks, {goal_ * size_, origin});
    keep_if_best(trial, {least_gap(trial)});
    if (movers_ == patch_.size()) return;
    if (movers_ < patch_.size() / 2) hop();
    stride();
    hop();
  }

  void search() {
    LocalSearch<M> local(movers_, [](Patch<M>& spot, double spacing, double work) {
      Maximiser inner(spot, spacing, work);
      inner.search();
      return inner.best();
    });
    const std::size_t patience = std::min<std::size_t>(4 * movers_, 400);
    for (std::size_t last_gain = 0; work_left() > 0 && !done() && attempts_ < last_gain + patience;) {
      const double before = best_.spacing;
      if (local.promising() && before > 0 && (attempts_ > 0 || before * size_ > 0.8 * pitch_)) {
        Patch<M> trial = patch_;
        keep_if_best(trial, local.improve(trial, before, goal_, work_left()));
      } else {
        attempt_side_by_side();
      }
      if (best_.spacing > 1.003 * hopped_to_) hop();
      leap_ = before > 0 ? std::min(std::pow(best_.spacing / before, 2), 1.2) : 1;
      if (best_.spacing > before * (1 + 1e-5)) last_gain = attempts_;
    }
  }

 private:
  enum class Start : std::uint8_t { best, lattice, home };

  double work_left() const { return work_ - best_.work; }

  // Pinned points block several sites each, so the lattice may be much tighter than it need be, and small
  // steps would never make that up.
  void stride() {
    for (double aim = std::min(goal_, 2 * best_.spacing);
         aim > 1.06 * best_.spacing && work_left() > 0.4 * work_; aim = std::midpoint(aim, best_.spacing)) {
      leap_ = aim / best_.spacing;
      attempt_side_by_side();
    }
    leap_ = 1;
  }

  // The fewer points can move, the less pushing can do, and the more of the work this gets.
  void hop() {
    if (stacks_ == nullptr || movers_ == patch_.size() || done()) return;
    const double pinned = 1 - static_cast<double>(movers_) / patch_.size();
    Patch<M> trial = patch_;
    keep_if_best(trial, hop_to_holes(trial, goal_, (0.03 + 0.5 * std::pow(pinned, 3)) * work_));
    hopped_to_ = best_.spacing;
  }

  // The same attempts on any number of threads. Large groups and spots are parallel in other ways.
  void attempt_side_by_side() {
    const std::size_t width = movers_ < 4000 && stacks_ != nullptr ? 2 : 1;
    std::vector<Patch<M>> trials(width, patch_);
    std::vector<Jam> jams(width);
    for_each_index(width, 1, [&](std::size_t k) { jams[k] = attempt(trials[k], attempts_ + k); });
    for (std::size_t k = 0; k < width; ++k) keep_if_best(trials[k], std::move(jams[k]));
    attempts_ += width;
  }

  Start choose_start(std::size_t number, Random& random) const {
    if (stacks_ == nullptr || number == 0 || movers_ >= 4000) return Start::best;
    const double draw = random.share();
    if (movers_ < 200 && (number == 1 || draw < 0.07)) return Start::home;
    return draw > 1 - 0.4 ? Start::lattice : Start::best;
  }

  void lay_out(Patch<M>& trial, Start start, Random& random) const {
    if (start == Start::lattice) {
      const Vec origin = trial.points[0].home + pitch_ * random.in_square();
      const Vec axis = M::round ? random.direction() : Vec{1, 0};
      match_tightly(trial, *stacks_,
                    {pitch_ * (1.02 + 0.04 * random.share()), origin, axis, 0.3 * random.share()});
    } else if (start == Start::home) {
      const double stack_radius = pitch_ * std::sqrt(static_cast<double>(trial.size()) / stacks_->size());
      for (Point& point : trial.points) {
        point.at =
            trial.confine(point, point.anchor + std::min(point.radius, stack_radius) * random.in_disk());
      }
    }
  }

  Jam attempt(Patch<M>& trial, std::size_t number) const {
    Random random(number);
    const Start start = choose_start(number, random);
    lay_out(trial, start, random);

    const double harder = best_.spacing * std::max(leap_, 1.01 + 0.04 * random.share());
    const double spacing = std::min(goal_ * 1.002, std::max(harder, number < 2 ? pitch_ / size_ : 0));
    const int steps = 100 + static_cast<int>(6 * std::sqrt(std::min<double>(movers_, 1e4)));
    const bool fresh = start == Start::lattice || (number == 0 && stacks_ != nullptr);
    Relaxation<M> relaxation(trial, work_left());
    const Strain strain =
        press(trial, relaxation, {spacing, steps, 5e-4 * spacing, 0.01}, fresh ? 0 : 3, random);

    const double precision = movers_ < 100 && stacks_ != nullptr ? 1e-7 : 1e-4;
    Jam jam = release(trial, relaxation, strain, {spacing, steps, precision * spacing, 0.005},
                      best_.spacing * (1 + precision), goal_);
    jam.work = relaxation.work() + (start == Start::lattice ? 100.0 : 25.0) * trial.size();
    return jam;
  }

  Patch<M>& patch_;
  std::size_t movers_;
  double size_;
  double goal_;
  double work_;
  Jam best_;  // with all the work so far
  const Partition* stacks_ = nullptr;
  double pitch_ = 0;
  std::size_t attempts_ = 0;
  double hopped_to_ = 0;
  double leap_ = 1;  // while gains come easily, each attempt aims twice as far as the last gain
};

}  // namespace

template <class M>
Jam maximise(Patch<M>& patch, double enough, double work) {
  const Partition stacks = patch.stacks();
  Bound bound = tight_spots(patch, stacks)[0];
  const double goal = std::min(patch.aim(enough), bound.spacing);
  Maximiser<M> maximiser(patch, goal, work);
  if (maximiser.done()) return maximiser.best();

  // With a site on the rim of the tightest spot, a stack of squares fits exactly.
  const Patch<M> tightest = bound.witness.empty() ? patch : patch.extract(bound.witness);
  maximiser.start_from_lattice(stacks, lattice_on_rim(tightest, goal * patch.typical_size()).origin +
                                           (tightest.origin - patch.origin));
  maximiser.search();

  // Nearly always the bound shows that the paper's ratio holds, or else one failed PLACEMENT does.
  const double proves_ratio =
      maximiser.best().spacing * paper_ratio(M::round ? Metric::l2 : Metric::linf, has_equal_radii(patch));
  const bool applies =
      proves_ratio == 0 || (patch.terrain == nullptr && patch.largest_size() < 1.1 * patch.smallest_size());
  const auto in_doubt = [&] { return applies && !maximiser.done() && proves_ratio < bound.spacing; };
  if (in_doubt())
    bound.tighten(try_lattice(patch, proves_ratio * patch.smallest_size() / M::failure * (1 - 1e-6)));
  if (in_doubt()) {
    Patch<M> trial = patch;
    bound.tighten(search_lattices(trial, goal * patch.largest_size()));
    maximiser.keep_if_best(trial, {least_gap(trial)});
  }
  Jam jam = maximiser.best();
  jam.bound = bound.widened(patch.rounding);
  return jam;
}

template Jam maximise(Patch<L2>&, double, double);
template Jam maximise(Patch<Linf>&, double, double);

}  // namespace spread
