#include "solver/refine/search/maximise.hpp"

#include "solver/bound/bound.hpp"
#include "solver/patch/gaps.hpp"

#include "solver/refine/search/lattice_start.hpp"
#include "solver/refine/search/press.hpp"
#include "solver/refine/search/window_search.hpp"
#include "solver/runtime/parallel.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

// Basin hopping: each attempt presses a layout a little harder than the best can bear, and lets it go.
// The patch always holds the best layout.
class Maximiser {
 public:
  Maximiser(Patch& patch, const Search& search)
      : patch_(patch),
        movers_(patch.count_movers()),
        size_(patch.typical_size()),
        goal_(search.aim),
        enough_(std::min(search.aim, search.enough)),
        work_(search.work),
        patience_(search.patience),
        best_{least_gap(patch)} {}

  const Jam& best() const { return best_; }
  bool done() const { return reaches(best_.spacing, enough_); }

  void keep_if_best(const Patch& trial, Jam jam) {
    jam.work += best_.work;
    best_.work = jam.work;
    if (jam.spacing <= best_.spacing) return;
    best_ = std::move(jam);
    patch_.set_layout(trial.layout());
  }

  // From now on, attempts may also start afresh.
  void start_from_lattice(const Partition& stacks, Vec origin) {
    stacks_ = &stacks;
    Patch trial = patch_;
    pitch_ = match_tightly(trial, stacks, {goal_ * size_, origin});
    keep_if_best(trial, {least_gap(trial)});
    if (!done() && match_aligned(trial, stacks, 1.02 * goal_ * size_))
      keep_if_best(trial, {least_gap(trial)});
  }

  void search() {
    WindowSearch windows(movers_, [](Patch& window, double spacing, double work) {
      Maximiser inner(window, {spacing, work});
      inner.search();
      return inner.best();
    });
    double stop_at = best_.work + patience_;
    const std::size_t tries = std::min<std::size_t>(tuning::tries_for_each * movers_, tuning::most_tries);
    for (std::size_t last_gain = 0;
         work_left() > 0 && !done() && attempts_ < last_gain + tries && best_.work < stop_at;) {
      const double before = best_.spacing;
      if (windows.promising() && before > 0 && (attempts_ > 0 || before * size_ > 0.8 * pitch_)) {
        Patch trial = patch_;
        keep_if_best(trial, windows.improve(trial, before, goal_, work_left()));
      } else {
        attempt_side_by_side();
      }
      leap_ = before > 0 ? std::min(std::pow(best_.spacing / before, 2), tuning::most_leap) : 1;
      if (best_.spacing > before * (1 + 1e-5)) last_gain = attempts_;
      if (before > 0) stop_at += tuning::work_for_gain * (best_.spacing / before - 1) * work_;
    }
  }

 private:
  enum class Start : std::uint8_t { best, lattice, home };

  double work_left() const { return work_ - best_.work; }

  // The same attempts on any number of threads. Large groups and windows are parallel in other ways.
  void attempt_side_by_side() {
    const std::size_t width = movers_ < tuning::largest_restart && stacks_ != nullptr ? 2 : 1;
    std::vector<Patch> trials(width, patch_);
    std::vector<Jam> jams(width);
    for_each_index(width, 1, [&](std::size_t k) { jams[k] = attempt(trials[k], attempts_ + k); });
    for (std::size_t k = 0; k < width; ++k) keep_if_best(trials[k], std::move(jams[k]));
    attempts_ += width;
  }

  Start choose_start(std::size_t number, Random& random) const {
    if (stacks_ == nullptr || number == 0 || movers_ >= tuning::largest_restart) return Start::best;
    const double draw = random.share();
    if (movers_ < tuning::small_group && (number == 1 || draw < tuning::restart_from_home))
      return Start::home;
    return draw > 1 - tuning::restart_from_lattice ? Start::lattice : Start::best;
  }

  void lay_out(Patch& trial, Start start, Random& random) const {
    if (start == Start::lattice) {
      const Vec origin = trial.points[0].home + pitch_ * random.in_square();
      const Vec axis = patch_.metric.round ? random.direction() : Vec{1, 0};
      match_tightly(trial, *stacks_,
                    {pitch_ * (tuning::restart_pitch + tuning::press_range * random.share()), origin, axis,
                     tuning::restart_leeway * random.share()});
    } else if (start == Start::home) {
      const double stack_radius = pitch_ * std::sqrt(static_cast<double>(trial.size()) / stacks_->size());
      for (Point& point : trial.points) {
        point.at =
            trial.confine(point, point.anchor + std::min(point.radius, stack_radius) * random.in_disk());
      }
    }
  }

  Jam attempt(Patch& trial, std::size_t number) const {
    Random random(number);
    const Start start = choose_start(number, random);
    lay_out(trial, start, random);

    const double harder =
        best_.spacing * std::max(leap_, tuning::least_press + tuning::press_range * random.share());
    const double spacing = std::min(goal_ * 1.002, std::max(harder, number < 2 ? pitch_ / size_ : 0));
    const int steps = tuning::least_steps +
                      static_cast<int>(tuning::search_steps * std::sqrt(std::min<double>(movers_, 1e4)));
    const bool fresh = start == Start::lattice || (number == 0 && stacks_ != nullptr);
    Relaxation relaxation(trial, work_left());
    const Strain strain = press(trial, relaxation, {spacing, steps, 5e-4 * spacing, 0.01},
                                fresh ? 0 : tuning::shift_rounds, random);

    const double precision =
        movers_ < tuning::largest_exact && stacks_ != nullptr ? tuning::exact_precision : tuning::precision;
    Jam jam = release(trial, relaxation, strain, {spacing, steps, precision * spacing, 0.005},
                      best_.spacing * (1 + precision), goal_);
    jam.work = relaxation.work() +
               (start == Start::lattice ? tuning::restart_work : tuning::attempt_work) * trial.size();
    return jam;
  }

  Patch& patch_;
  std::size_t movers_;
  double size_;
  double goal_;
  double enough_;
  double work_;
  double patience_;
  Jam best_;  // with all the work so far
  const Partition* stacks_ = nullptr;
  double pitch_ = 0;
  std::size_t attempts_ = 0;
  double leap_ = 1;  // while gains come easily, each attempt aims twice as far as the last gain
};

}  // namespace

Jam maximise(Patch& patch, const Search& search) {
  const Partition stacks = patch.stacks();
  const Bound bound = tight_spots(patch, stacks)[0];
  const double goal = std::min(patch.aim(search.aim), bound.spacing);
  Maximiser maximiser(patch, {goal, search.work, search.patience, patch.aim(search.enough)});
  if (maximiser.done()) return maximiser.best();

  // With a site on the rim of the tightest spot, a stack of squares fits exactly.
  const Patch tightest = bound.witness.empty() ? patch : patch.extract(bound.witness);
  maximiser.start_from_lattice(stacks, lattice_on_rim(tightest, goal * patch.typical_size()).origin +
                                           (tightest.origin - patch.origin));
  maximiser.search();

  Jam jam = maximiser.best();
  jam.bound = bound;
  return jam;
}

}  // namespace spread
