#include "refine/maximise.hpp"

#include "bound/bound.hpp"
#include "gaps.hpp"
#include "lattice/placement.hpp"
#include "lattice/search.hpp"
#include "parallel.hpp"
#include "refine/reseat.hpp"

namespace spread {
namespace {

struct Candidate {
  Layout layout;
  Jam jam;
  double work = 0;
};

template <class M>
class Maximiser {
 public:
  Maximiser(Patch<M>& patch, double enough)
      : patch_(patch),
        stacks_(patch.stacks()),
        size_(typical_size(patch)),
        bound_(tight_spots(patch, stacks_)[0].spacing),
        goal_(std::min(patch.aim(enough), bound_)),
        best_{patch.layout(), {least_gap(patch), {}}} {}

  Jam run(double work) {
    if (!done()) {
      Patch<M> trial = patch_;
      pitch_ = match_tightly(trial, goal_ * size_, nullptr);
      keep_if_best({trial.layout(), {least_gap(trial), {}}});
    }
    // Attempts run side by side, in the same pairs on any number of threads.
    const std::size_t width = patch_.size() < 4000 ? 2 : 1;
    const std::size_t patience = std::min<std::size_t>(4 * patch_.size(), 400);
    for (std::size_t tried = 0, last_gain = 0; work > 0 && !done() && tried < last_gain + patience;
         tried += width) {
      std::vector<Candidate> found(width);
      for_each_index(width, 1, [&](std::size_t k) { found[k] = attempt(tried + k); });
      const double before = best_.jam.spacing;
      for (Candidate& candidate : found) {
        work -= candidate.work;
        keep_if_best(std::move(candidate));
      }
      if (best_.jam.spacing > before * (1 + 1e-5)) {
        last_gain = tried;
      }
    }
    keep_paper_ratio();
    patch_.set_layout(best_.layout);
    return best_.jam;
  }

 private:
  bool done() const { return best_.jam.spacing >= goal_ * (1 - tolerance); }

  void keep_if_best(Candidate candidate) {
    if (candidate.jam.spacing > best_.jam.spacing) best_ = std::move(candidate);
  }

  // Shrinks the lattice by the share of the Hall set that found no site, until all do. Returns the pitch.
  double match_tightly(Patch<M>& trial, double pitch, Random* random) const {
    const Vec shift = random != nullptr ? random->in_square() : Vec{};
    const Vec axis = random != nullptr && M::round ? random->direction() : Vec{1, 0};
    for (double least_step = 0.004; least_step < 50; least_step *= 1.7) {
      const Placed placed = place_on_lattice(
          trial, stacks_, {pitch, lattice_on_rim(trial, pitch).origin + pitch * shift, axis});
      if (placed.unmatched == 0) break;
      const double share =
          static_cast<double>(placed.unmatched) / std::max(placed.hall_set.size(), placed.unmatched + 1);
      pitch *= std::min(std::sqrt(1 - share), 1 / (1 + least_step));
    }
    return pitch;
  }

  // Presses a layout a little harder than the best can bear, and lets it go again.
  Candidate attempt(std::size_t number) const {
    Random random(number);
    Patch<M> trial = patch_;
    const std::size_t count = patch_.size();
    const bool on_lattice = number >= 2 && random.share() < 0.3 && count < 4000;
    const bool from_home = number == 1 || (number >= 2 && !on_lattice && random.share() < 0.1 && count < 200);
    double work = 0;
    if (on_lattice) {
      match_tightly(trial, pitch_ * (1.02 + 0.04 * random.share()), &random);
      work += 60.0 * count;
    } else if (from_home) {
      for (Point& point : trial.points)
        point.at = trial.confine(
            point, point.anchor +
                       std::min(point.radius, pitch_ * std::sqrt(count / stacks_.size())) * random.in_disk());
    } else {
      trial.set_layout(best_.layout);
    }

    const double base = std::max(best_.jam.spacing, 0.0);
    const double spacing = std::min(
        goal_ * 1.002, std::max(base * (1 + 0.01 + 0.04 * random.share()), number < 2 ? pitch_ / size_ : 0));
    const Push press{spacing, steps(), 5e-4 * spacing, 0.01};
    Relaxation<M> relaxation(trial);
    Strain strain = relaxation.push(press);
    for (int hop = 0; hop < 3 && strain.worst > press.slack && strain.energy < infinity; ++hop) {
      const Layout before = relaxation.positions();
      reseat(trial, relaxation, spacing, 1 + count / 200, random);
      work += 1500 * (1 + count / 200);
      const Strain after = relaxation.push(press);
      if (after.energy < strain.energy) {
        strain = after;
      } else {
        relaxation.positions() = before;
        strain = relaxation.push({spacing, 0});
      }
    }
    Candidate candidate = release(trial, relaxation, spacing, strain);
    candidate.work = work + relaxation.work();
    return candidate;
  }

  int steps() const { return 100 + static_cast<int>(6 * std::sqrt(std::min<double>(patch_.size(), 1e4))); }

  // Lowers the spacing to where the overlaps vanish. Gives up once that is below the best.
  Candidate release(Patch<M>& trial, Relaxation<M>& relaxation, double spacing, Strain strain) const {
    Candidate candidate;
    const double precision = patch_.size() < 100 ? 1e-7 : 1e-4;
    for (int round = 0; round < 14 && strain.worst > precision * spacing; ++round) {
      if (strain.energy == infinity || spacing - strain.worst >= goal_) break;
      if (spacing - strain.excess() <= best_.jam.spacing * (1 + precision)) return candidate;
      const std::vector<double>& stress = relaxation.stress();
      const double most = *std::max_element(stress.begin(), stress.end());
      candidate.jam.core.clear();
      for (Index i = 0; i < stress.size(); ++i) {
        if (stress[i] > 1e-3 * most) candidate.jam.core.push_back(i);
      }
      spacing -= std::min(0.95 * strain.excess(), spacing / 2);
      strain = relaxation.push({spacing, steps(), precision * spacing, 0.005});
    }
    trial.set_layout(relaxation.confined());
    candidate.layout = trial.layout();
    candidate.jam.spacing = least_gap(trial);
    return candidate;
  }

  // Nearly always the bound shows that the ratio holds. Where it does not, the paper's search decides.
  void keep_paper_ratio() {
    const double ratio = paper_ratio(M::round ? Metric::l2 : Metric::linf, has_equal_radii(patch_));
    if (done() || best_.jam.spacing * ratio >= bound_) return;
    Patch<M> trial = patch_;
    search_lattices(trial, goal_ * patch_.largest_size());
    keep_if_best({trial.layout(), {least_gap(trial), {}}});
  }

  Patch<M>& patch_;
  Partition stacks_;
  double size_;
  double bound_;
  double goal_;
  double pitch_ = 0;
  Candidate best_;
};

}  // namespace

template <class M>
Jam maximise(Patch<M>& patch, double enough, double work) {
  return Maximiser<M>(patch, enough).run(work);
}

template Jam maximise(Patch<L2>&, double, double);
template Jam maximise(Patch<Linf>&, double, double);

}  // namespace spread
