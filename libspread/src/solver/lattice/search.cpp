#include "solver/lattice/search.hpp"

#include <bit>

#include "solver/geometry/pool.hpp"
#include "solver/lattice/placement.hpp"
#include "solver/patch/gaps.hpp"
#include "solver/runtime/parallel.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

constexpr double least_pitch = 1e-100;  // its square is still a normal number

// Halfway by count, so that a bisection ends on neighbouring doubles within 64 steps.
double between(double low, double high) {
  return std::bit_cast<double>(
      std::midpoint(std::bit_cast<std::uint64_t>(low), std::bit_cast<std::uint64_t>(high)));
}

// Sets of points that stay `pitch` apart from each other, at this pitch and below.
Partition clusters_of(const Patch& patch, double pitch) {
  const double useful = patch.terrain != nullptr ? infinity : useful_radius(pitch, patch.size());
  const auto disk = [&](Index i) {
    return BoxTree::Item{patch.points[i].home, std::min(patch.points[i].radius, useful) + pitch / 2, i};
  };
  Pool pool(BoxTree::over(patch.size(), disk, patch.control), patch.metric);
  return Partition(label_touching(pool, patch.control));
}

// Calls solve(cluster) on each cluster that has a pair, and returns the least of the bounds it returns.
template <class Solve>
Bound for_each_cluster(Patch& patch, double pitch, const Solve& solve) {
  const Partition clusters = clusters_of(patch, pitch);
  std::vector<Bound> bounds(clusters.size());
  for_each_index(clusters.size(), 1, [&](std::size_t k) {
    Patch cluster = patch.extract(clusters[k]);
    if (cluster.has_movable_pair()) bounds[k] = solve(cluster);
    for (Index& i : bounds[k].witness) i = clusters[k][i];
    patch.write_back(cluster, clusters[k]);
  });
  Bound least;
  for (const Bound& bound : bounds) least.tighten(bound);
  return least;
}

// Runs PLACEMENT at one δ after another. Success is not monotone in δ, so it keeps the best placement
// and the strongest failure that it has seen.
class Trials {
 public:
  // Starts from the present layout.
  explicit Trials(Patch& patch)
      : patch_(patch), stacks_(patch.stacks()), best_(patch.layout()), closest_(least_gap(patch, false)) {}

  double closest() const { return closest_; }
  bool is_huge() const { return stacks_.size() > tuning::huge_cluster; }

  // Whether a failure or the packing bound already shows that the best placement has the paper's ratio.
  bool has_ratio() const {
    const double enough = closest_ * patch_.metric.ratio(patch_.has_equal_radii());
    return enough >= bound_.distance || enough >= tight_spots(patch_, stacks_)[0].distance;
  }

  bool succeeds(double pitch) {
    // On a lattice that differs much, the earlier sites would be far from home.
    if (std::abs(std::exchange(last_pitch_, pitch) - pitch) > tuning::carry_within * pitch) carried_ = {};
    Lattice lattice = lattice_on_rim(patch_, pitch);
    lattice.phases.stop_at_proof = is_huge();
    const Placed placed = place_on_lattice(patch_, stacks_, lattice, &carried_);
    if (placed.unmatched > 0) return fail(pitch, placed.hall_set);
    const double closest = placed.off_lattice > 0 ? least_gap(patch_, false) : pitch;
    keep_if_best(closest);
    return closest >= patch_.metric.success() * pitch * (1 - 1e-12) - patch_.rounding || fail(pitch, {});
  }

  // A matching that was carried through many steps has more travel than a new one.
  void place_afresh(double pitch) {
    carried_ = {};
    closest_ = std::nextafter(closest_, 0.0);
    succeeds(pitch);
  }

  // Each cluster has its own origin, which keeps lattice indices small at any δ.
  bool succeeds_by_cluster(double pitch) {
    patch_.send_to_anchors();
    const Bound bound = for_each_cluster(patch_, pitch, [&](Patch& cluster) {
      Trials trials(cluster);
      trials.succeeds(pitch);
      return trials.finish();
    });
    keep_if_best(least_gap(patch_, false));
    bound_.tighten(bound);
    return bound.distance == infinity;
  }

  // Returns the success that ends within the given factor of a failure.
  double bisect(double low, double& high, double factor, bool (Trials::*attempt)(double)) {
    for (double middle = between(low, high); middle > low && high > factor * low;
         middle = between(low, high)) {
      ((this->*attempt)(middle) ? low : high) = middle;
    }
    return low;
  }

  Bound finish() {
    patch_.set_layout(best_);
    return bound_;
  }

 private:
  void keep_if_best(double closest) {
    if (closest <= closest_) return;
    closest_ = closest;
    best_ = patch_.layout();
  }

  bool fail(double pitch, const std::vector<Index>& hall_set) {
    const double radius = patch_.points[0].radius;
    const bool lemma_16 =
        patch_.metric.round && pitch <= std::numbers::sqrt3 * radius && patch_.has_equal_radii();
    const double distance =
        (lemma_16 ? equal_radii_bound(pitch, radius) : patch_.metric.failure() * pitch) * (1 + 1e-12);
    bound_.tighten({distance + patch_.rounding, infinity, hall_set});
    return false;
  }

  Patch& patch_;
  Partition stacks_;
  Layout best_;
  double closest_;
  Bound bound_;
  Matching carried_;
  double last_pitch_ = 0;
};

// Lemmas 8 and 14. Every critical value lies between two neighbouring doubles, so none has to be listed.
Bound search_cluster(Patch& cluster, double low, double high) {
  Trials trials(cluster);
  if (trials.closest() >= high) return trials.finish();
  // Theorem 17 needs a success or a failure of its own, up to where every disk still holds a site.
  const double radius = cluster.points[0].radius;
  const double all_hold_a_site = std::numbers::sqrt3 * radius;
  if (cluster.metric.round && all_hold_a_site < high && cluster.has_equal_radii() &&
      !trials.succeeds(all_hold_a_site)) {
    high = all_hold_a_site;
    low = std::min(low, radius / useful_radius(1, cluster.size()));
  }
  if (trials.succeeds(high)) return trials.finish();
  // The last digits take most of the steps, and only the proof has any use for them.
  if (trials.is_huge()) low = trials.bisect(low, high, tuning::huge_cluster_precision, &Trials::succeeds);
  if (!trials.is_huge() || !trials.has_ratio())
    trials.place_afresh(trials.bisect(low, high, 1, &Trials::succeeds));
  return trials.finish();
}

// The values of δ at which one more disk becomes too large to matter, between the two given.
std::vector<double> radius_steps(const Patch& patch, double high) {
  std::vector<double> steps;
  for (const Point& point : patch.points) {
    const double step = point.radius / useful_radius(1, patch.size());
    if (least_pitch < step && step < high) steps.push_back(step);
  }
  std::sort(steps.begin(), steps.end());
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  return steps;
}

Bound search_set(Patch& set, double enough) {
  Trials trials(set);  // this is CENTERS
  if (trials.closest() >= enough) return trials.finish();
  double high = enough;
  if (trials.succeeds_by_cluster(high)) {
    // Points off the lattice may be nearer than δ.
    high = enough / set.metric.success();
    if (reaches(trials.closest(), enough) || trials.succeeds_by_cluster(high)) return trials.finish();
  }

  // Over the radii. Pinned points can make even the smallest step fail.
  double low = least_pitch;
  const std::vector<double> steps = radius_steps(set, high);
  for (std::size_t begin = 0, end = steps.size(); begin < end;) {
    const std::size_t middle = std::midpoint(begin, end);
    if (trials.succeeds_by_cluster(steps[middle])) {
      low = steps[middle];
      begin = middle + 1;
    } else {
      high = steps[middle];
      end = middle;
    }
  }
  low = trials.bisect(low, high, 2, &Trials::succeeds_by_cluster);

  // By cluster, each from CENTERS again.
  Patch split = set;
  split.send_to_anchors();
  Bound bound =
      for_each_cluster(split, high, [&](Patch& cluster) { return search_cluster(cluster, low, high); });
  bound.tighten(trials.finish());
  if (least_gap(split, false) >= trials.closest()) set.set_layout(split.layout());
  return bound;
}

Bound proved_by(const Patch& patch, Bound failures) {
  if (patch.terrain != nullptr) return {};
  if (patch.smallest_size() > 0) failures.spacing = failures.distance / patch.smallest_size();
  return failures;
}

}  // namespace

double equal_radii_bound(double pitch, double radius) {
  if (pitch <= radius) return 2 * pitch;
  // With a diameter of 1, the lemma's δ is sin(θ + π/6) for an optimum of 1 + 2 sin θ.
  const double sine = pitch / (2 * radius);
  return 2 * radius * (1 + std::numbers::sqrt3 * sine - std::sqrt(1 - sine * sine));
}

Bound search_lattices(Patch& patch, double enough) {
  patch.send_to_anchors();
  enough = std::max(enough, least_pitch);
  const Bound bound = for_each_cluster(patch, enough / patch.metric.success(),
                                       [&](Patch& set) { return search_set(set, enough); });
  return proved_by(patch, bound);
}

Bound keep_ratio(Patch& patch, double enough, Bound bound) {
  const double gap = least_gap(patch);
  const double proves_ratio = gap * patch.metric.ratio(patch.has_equal_radii());
  const bool applies =
      gap == 0 || (patch.terrain == nullptr && patch.largest_size() < 1.1 * patch.smallest_size());
  const auto in_doubt = [&] { return applies && !reaches(gap, enough) && proves_ratio < bound.spacing; };
  if (in_doubt()) {
    Patch trial = patch;
    Trials trials(trial);
    const double pitch = proves_ratio * patch.smallest_size() / patch.metric.failure() * (1 - 1e-6);
    trials.succeeds_by_cluster(std::max(pitch, least_pitch));
    bound.tighten(proved_by(patch, trials.finish()));
  }
  if (in_doubt()) {
    Patch trial = patch;
    bound.tighten(search_lattices(trial, std::min(patch.aim(enough), bound.spacing) * patch.largest_size()));
    if (least_gap(trial) > gap) patch.set_layout(trial.layout());
  }
  return bound.widened(patch.rounding);
}

}  // namespace spread
