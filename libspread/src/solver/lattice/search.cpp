#include "solver/lattice/search.hpp"

#include <bit>

#include "solver/gaps.hpp"
#include "solver/geometry/pool.hpp"
#include "solver/lattice/placement.hpp"
#include "solver/runtime/parallel.hpp"

namespace spread {
namespace {

constexpr double least_pitch = 1e-100;  // its square is still a normal number

// Halfway by count, so that a bisection ends on neighbouring doubles within 64 steps.
double between(double low, double high) {
  return std::bit_cast<double>(
      std::midpoint(std::bit_cast<std::uint64_t>(low), std::bit_cast<std::uint64_t>(high)));
}

// Sets of points that stay `pitch` apart from each other, at this pitch and below.
template <class M>
Partition clusters_of(const Patch<M>& patch, double pitch) {
  const double useful = patch.terrain != nullptr ? infinity : useful_radius(pitch, patch.size());
  const auto disk = [&](Index i) {
    return BoxTree::Item{patch.points[i].home, std::min(patch.points[i].radius, useful) + pitch / 2, i};
  };
  Pool<M> pool(BoxTree::over(patch.size(), disk, patch.control));
  return Partition(label_touching(pool, patch.control));
}

// Calls solve(cluster) on each cluster that has a pair, and returns the least of the bounds it returns.
template <class M, class Solve>
Bound for_each_cluster(Patch<M>& patch, double pitch, const Solve& solve) {
  const Partition clusters = clusters_of(patch, pitch);
  std::vector<Bound> bounds(clusters.size());
  for_each_index(clusters.size(), 1, [&](std::size_t k) {
    Patch<M> cluster = patch.extract(clusters[k]);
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
template <class M>
class Trials {
 public:
  // Starts from the present layout.
  explicit Trials(Patch<M>& patch)
      : patch_(patch), stacks_(patch.stacks()), best_(patch.layout()), closest_(least_gap(patch, false)) {}

  double closest() const { return closest_; }

  bool succeeds(double pitch) {
    const Placed placed = place_on_lattice(patch_, stacks_, lattice_on_rim(patch_, pitch));
    if (placed.unmatched > 0) return fail(pitch, placed.hall_set);
    const double closest = placed.off_lattice > 0 ? least_gap(patch_, false) : pitch;
    keep_if_best(closest);
    return closest >= M::success * pitch * (1 - 1e-12) - patch_.rounding || fail(pitch, {});
  }

  // Each cluster has its own origin, which keeps lattice indices small at any δ.
  bool succeeds_by_cluster(double pitch) {
    patch_.send_to_anchors();
    const Bound bound = for_each_cluster(patch_, pitch, [&](Patch<M>& cluster) {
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
    const bool lemma_16 = M::round && pitch <= std::numbers::sqrt3 * radius && has_equal_radii(patch_);
    const double distance = (lemma_16 ? equal_radii_bound(pitch, radius) : M::failure * pitch) * (1 + 1e-12);
    bound_.tighten({distance + patch_.rounding, infinity, hall_set});
    return false;
  }

  Patch<M>& patch_;
  Partition stacks_;
  Layout best_;
  double closest_;
  Bound bound_;
};

// Lemmas 8 and 14. Every critical value lies between two neighbouring doubles, so none has to be listed.
template <class M>
Bound search_cluster(Patch<M>& cluster, double low, double high) {
  Trials<M> trials(cluster);
  if (trials.closest() >= high) return trials.finish();
  // Theorem 17 needs a success or a failure of its own, up to where every disk still holds a site.
  const double radius = cluster.points[0].radius;
  const double all_hold_a_site = std::numbers::sqrt3 * radius;
  if (M::round && all_hold_a_site < high && has_equal_radii(cluster) && !trials.succeeds(all_hold_a_site)) {
    high = all_hold_a_site;
    low = std::min(low, radius / useful_radius(1, cluster.size()));
  }
  if (!trials.succeeds(high)) trials.bisect(low, high, 1, &Trials<M>::succeeds);
  return trials.finish();
}

// The values of δ at which one more disk becomes too large to matter, between the two given.
template <class M>
std::vector<double> radius_steps(const Patch<M>& patch, double high) {
  std::vector<double> steps;
  for (const Point& point : patch.points) {
    const double step = point.radius / useful_radius(1, patch.size());
    if (least_pitch < step && step < high) steps.push_back(step);
  }
  std::sort(steps.begin(), steps.end());
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  return steps;
}

template <class M>
Bound search_group(Patch<M>& group, double enough) {
  Trials<M> trials(group);  // this is CENTERS
  if (trials.closest() >= enough) return trials.finish();
  double high = enough;
  if (trials.succeeds_by_cluster(high)) {
    // Points off the lattice may be nearer than δ.
    high = enough / M::success;
    if (reaches(trials.closest(), enough) || trials.succeeds_by_cluster(high)) return trials.finish();
  }

  // Over the radii. Pinned points can make even the smallest step fail.
  double low = least_pitch;
  const std::vector<double> steps = radius_steps(group, high);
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
  low = trials.bisect(low, high, 2, &Trials<M>::succeeds_by_cluster);

  // By cluster, each from CENTERS again.
  Patch<M> split = group;
  split.send_to_anchors();
  Bound bound =
      for_each_cluster(split, high, [&](Patch<M>& cluster) { return search_cluster(cluster, low, high); });
  bound.tighten(trials.finish());
  if (least_gap(split, false) >= trials.closest()) group.set_layout(split.layout());
  return bound;
}

template <class M>
Bound proved_by(const Patch<M>& patch, Bound failures) {
  if (patch.terrain != nullptr) return {};
  if (patch.smallest_size() > 0) failures.spacing = failures.distance / patch.smallest_size();
  return failures;
}

}  // namespace

template <class M>
bool has_equal_radii(const Patch<M>& patch) {
  return std::all_of(patch.points.begin(), patch.points.end(),
                     [&](const Point& point) { return point.radius == patch.points[0].radius; });
}

double equal_radii_bound(double pitch, double radius) {
  if (pitch <= radius) return 2 * pitch;
  // With a diameter of 1, the lemma's δ is sin(θ + π/6) for an optimum of 1 + 2 sin θ.
  const double sine = pitch / (2 * radius);
  return 2 * radius * (1 + std::numbers::sqrt3 * sine - std::sqrt(1 - sine * sine));
}

template <class M>
Bound try_lattice(Patch<M> patch, double pitch) {
  Trials<M> trials(patch);
  trials.succeeds_by_cluster(std::max(pitch, least_pitch));
  return proved_by(patch, trials.finish());
}

template <class M>
Bound search_lattices(Patch<M>& patch, double enough) {
  patch.send_to_anchors();
  enough = std::max(enough, least_pitch);
  const Bound bound = for_each_cluster(patch, enough / M::success,
                                       [&](Patch<M>& group) { return search_group(group, enough); });
  return proved_by(patch, bound);
}

template bool has_equal_radii(const Patch<L2>&);
template bool has_equal_radii(const Patch<Linf>&);
template Bound try_lattice(Patch<L2>, double);
template Bound try_lattice(Patch<Linf>, double);
template Bound search_lattices(Patch<L2>&, double);
template Bound search_lattices(Patch<Linf>&, double);

}  // namespace spread
