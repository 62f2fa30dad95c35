#include "solver/refine/fit.hpp"

#include "solver/gaps.hpp"
#include "solver/geometry/random.hpp"
#include "solver/refine/hop.hpp"
#include "solver/refine/lattice_start.hpp"
#include "solver/refine/relax.hpp"
#include "solver/refine/swaps.hpp"
#include "solver/refine/tidy.hpp"

namespace spread {
namespace {

// Overlaps fade only slowly, so relaxation aims this much higher and stops early.
constexpr double margin = 2e-3;

template <class M>
int steps_for(const Patch<M>& patch) {
  return 100 + static_cast<int>(4 * std::sqrt(std::min<double>(patch.size(), 1e4)));
}

template <class M>
bool push_clear(Patch<M>& patch, Relaxation<M>& relaxation, double aim) {
  const Strain strain = relaxation.push({aim * (1 + margin), 2 * steps_for(patch), aim * margin / 2, 0.02});
  patch.set_layout(relaxation.confined());
  return strain.worst < 4 * aim * margin && reaches(least_gap(patch), aim);
}

// Points with one home take a pattern between them, the smallest disks nearest the middle.
template <class M>
void open_stacks(Patch<M>& patch, const Partition& stacks, double spacing, Patterns<M>& patterns) {
  std::vector<Index> together;
  for (std::size_t k = 0; k < stacks.size(); ++k) {
    together.insert(together.end(), stacks[k].begin(), stacks[k].end());
    const Vec home = patch.points[together[0]].home;
    if (k + 1 < stacks.size() && patch.points[stacks[k + 1][0]].home == home) continue;
    if (together.size() > 1) {
      double area = 0;
      for (const Index i : together) area += patch.points[i].size * patch.points[i].size;
      const double pitch = spacing * std::sqrt(area / together.size());
      const Layout& offsets = patterns.compact(together.size()).offsets;
      for (std::size_t rank = 0; rank < together.size(); ++rank) {
        Point& point = patch.points[together[rank]];
        point.at = patch.confine(point, point.anchor + pitch * offsets[rank]);
      }
    }
    together.clear();
  }
}

// Points exactly in a line would only ever push each other along it.
template <class M>
void break_symmetry(Patch<M>& patch, double spacing) {
  Random random(patch.size());
  for (Point& point : patch.points)
    point.at = patch.confine(point, point.at + 0.003 * spacing * point.size * random.in_disk());
}

template <class M>
bool is_piled(const Patch<M>& patch, double spacing) {
  if (patch.size() < 24) return false;
  Relaxation<M> relaxation(patch);
  const double symbol = spacing * patch.typical_size();
  return relaxation.push({.spacing = spacing, .steps = 0}).energy > 0.25 * symbol * symbol * patch.size();
}

// Whether the points can stay at their anchors, or take a pattern that is known in closed form.
template <class M>
bool needs_no_search(Patch<M>& patch, double spacing, Patterns<M>& patterns) {
  patch.send_to_anchors();
  if (!patch.has_movable_pair()) return true;
  if (!is_plain_stack(patch)) return reaches(least_gap(patch), spacing);
  const bool known = !M::round || patch.size() <= largest_ring_pattern;
  return apply_pattern(patch, patterns.compact(patch.size()), spacing) ||
         (known && apply_pattern(patch, patterns.tightest(patch.size(), 0), spacing));
}

}  // namespace

template <class M>
bool is_plain_stack(const Patch<M>& patch) {
  const Point& first = patch.points[0];
  return std::all_of(patch.points.begin(), patch.points.end(), [&](const Point& point) {
    return point.anchor == first.home && point.home == first.home && point.radius == first.radius &&
           point.size == first.size;
  });
}

template <class M>
bool apply_pattern(Patch<M>& patch, const Pattern& pattern, double spacing) {
  const Point& first = patch.points[0];
  const double pitch = std::min(patch.aim(spacing) * first.size, first.radius / pattern.radius);
  if (!reaches(pitch * (1 - tolerance / 2), spacing * first.size)) return false;
  const auto place = [&](std::size_t i) { return first.home + pitch * pattern.offsets[i]; };
  for (std::size_t i = 0; i < patch.size(); ++i) {
    if (!patch.on_ground(patch.points[i], place(i))) return false;
  }
  for (std::size_t i = 0; i < patch.size(); ++i) patch.points[i].at = place(i);
  return true;
}

template <class M>
bool ease(Patch<M>& patch, double spacing) {
  const double aim = patch.aim(spacing);
  Relaxation<M> relaxation(patch);
  // The pull adds up through a deep crowd, and would melt its packing.
  const double depth = std::max(1.0, patch.mean_travel() / (8 * aim * patch.typical_size()));
  for (const double pull : {0.03 / (depth * depth), 0.003 / depth}) {
    if (relaxation.push({aim * (1 + margin), steps_for(patch) / 2, 0, 0.01, pull}).energy == infinity)
      return false;
    patch.set_layout(relaxation.confined());
    if (swap_towards_home(patch, 1.1)) relaxation.positions() = patch.layout();
  }
  return push_clear(patch, relaxation, aim);
}

template <class M>
void ease_if_shorter(Patch<M>& patch, double spacing) {
  const double travel = patch.mean_travel();
  // Easing saves about one symbol's width at best.
  if (travel > 30 * spacing * patch.typical_size()) return;
  const Layout before = patch.layout();
  if (!ease(patch, spacing) || patch.mean_travel() > travel) patch.set_layout(before);
}

template <class M>
bool fit(Patch<M>& patch, double spacing, Patterns<M>& patterns) {
  if (needs_no_search(patch, spacing, patterns)) return true;
  if (is_plain_stack(patch) && patch.terrain == nullptr) {
    const Pattern& compact = patterns.compact(patch.size());
    apply_pattern(patch, compact, largest_spacing(patch, compact));
    return false;
  }

  const Partition stacks = patch.stacks();
  const double aim = patch.aim(spacing);
  open_stacks(patch, stacks, aim, patterns);
  if (patch.size() > 2) break_symmetry(patch, aim);
  if (!is_piled(patch, aim) && ease(patch, spacing)) {
    tidy(patch, spacing);
    return true;
  }

  const double typical = patch.typical_size();
  const double largest = patch.largest_size();
  Lattice lattice = lattice_on_rim(patch, aim * (largest < 1.05 * typical ? largest : typical));
  const Placed placed = match_roughly(patch, stacks, lattice);
  if (placed.unmatched > 2 + placed.hall_set.size() / 10) return false;
  swap_towards_home(patch, infinity);
  if (placed.unmatched == 0 && reaches(least_gap(patch), spacing)) {
    ease_if_shorter(patch, spacing);
  } else if (!ease(patch, spacing)) {
    return false;
  }
  hop_towards_home(patch, spacing, spacing);
  tidy(patch, spacing);
  return true;
}

template <class M>
bool fit_from(Patch<M>& patch, const Layout& start, double spacing, Patterns<M>& patterns) {
  if (needs_no_search(patch, spacing, patterns)) return true;
  patch.set_layout(start);
  const double gap = least_gap(patch);
  if (gap > spacing * (1 + 2 * margin)) {
    ease_if_shorter(patch, spacing);
  } else if (!reaches(gap, spacing)) {
    // A layout that is nearly right is only nudged: the caller's sizes may depend on where points are.
    Relaxation<M> relaxation(patch);
    const bool nudged = gap > 0.99 * spacing && push_clear(patch, relaxation, patch.aim(spacing));
    if (!nudged && !ease(patch, spacing)) {
      patch.set_layout(start);
      return false;
    }
  }
  tidy(patch, spacing);
  return true;
}

template bool fit_from(Patch<L2>&, const Layout&, double, Patterns<L2>&);
template bool fit_from(Patch<Linf>&, const Layout&, double, Patterns<Linf>&);
template bool is_plain_stack(const Patch<L2>&);
template bool is_plain_stack(const Patch<Linf>&);
template bool apply_pattern(Patch<L2>&, const Pattern&, double);
template bool apply_pattern(Patch<Linf>&, const Pattern&, double);
template void ease_if_shorter(Patch<L2>&, double);
template void ease_if_shorter(Patch<Linf>&, double);
template bool ease(Patch<L2>&, double);
template bool ease(Patch<Linf>&, double);
template bool fit(Patch<L2>&, double, Patterns<L2>&);
template bool fit(Patch<Linf>&, double, Patterns<Linf>&);

}  // namespace spread
