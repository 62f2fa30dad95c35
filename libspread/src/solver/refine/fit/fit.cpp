#include "solver/refine/fit/fit.hpp"

#include "solver/geometry/random.hpp"
#include "solver/patch/gaps.hpp"
#include "solver/refine/relax/relaxation.hpp"
#include "solver/refine/search/lattice_start.hpp"
#include "solver/refine/shorten/nearer_holes.hpp"
#include "solver/refine/shorten/shorten.hpp"
#include "solver/refine/shorten/swaps.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

using tuning::overshoot;

int steps_for(const Patch& patch) {
  return tuning::least_steps +
         static_cast<int>(tuning::fit_steps * std::sqrt(std::min<double>(patch.size(), 1e4)));
}

bool push_clear(Patch& patch, Relaxation& relaxation, double aim) {
  const Strain strain =
      relaxation.push({aim * (1 + overshoot), 2 * steps_for(patch), aim * overshoot / 2, 0.02});
  patch.set_layout(relaxation.confined());
  return strain.worst < 4 * aim * overshoot && reaches(least_gap(patch), aim);
}

// Points with one home take a pattern between them, the smallest disks nearest the middle.
void open_stacks(Patch& patch, const Partition& stacks, double spacing, Patterns& patterns) {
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
void break_symmetry(Patch& patch, double spacing) {
  Random random(patch.size());
  for (Point& point : patch.points)
    point.at = patch.confine(point, point.at + tuning::jitter * spacing * point.size * random.in_disk());
}

bool is_piled(const Patch& patch, double spacing) {
  if (patch.size() < tuning::smallest_pile) return false;
  Relaxation relaxation(patch);
  const double symbol = spacing * patch.typical_size();
  return relaxation.push({.spacing = spacing, .steps = 0}).energy >
         tuning::pile_energy * symbol * symbol * patch.size();
}

// Whether the points can stay at their anchors, or take a pattern that is known in closed form.
bool needs_no_search(Patch& patch, double spacing, Patterns& patterns) {
  patch.send_to_anchors();
  if (!patch.has_movable_pair()) return true;
  if (!is_plain_stack(patch)) return reaches(least_gap(patch), spacing);
  const bool known = !patch.metric.round || patch.size() <= largest_ring_pattern;
  return apply_pattern(patch, patterns.compact(patch.size()), spacing) ||
         (known && apply_pattern(patch, patterns.tightest(patch.size(), 0), spacing));
}

}  // namespace

bool is_plain_stack(const Patch& patch) {
  const Point& first = patch.points[0];
  return std::all_of(patch.points.begin(), patch.points.end(), [&](const Point& point) {
    return point.anchor == first.home && point.home == first.home && point.radius == first.radius &&
           point.size == first.size;
  });
}

bool apply_pattern(Patch& patch, const Pattern& pattern, double spacing) {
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

bool relax_towards_home(Patch& patch, double spacing) {
  const double aim = patch.aim(spacing);
  Relaxation relaxation(patch);
  // The pull adds up through a deep crowd, and would melt its packing.
  const double depth = std::max(1.0, patch.mean_travel() / (tuning::pull_depth * aim * patch.typical_size()));
  // Mixed sizes pack in many ways, and find a good one only by being squeezed and swapped more often.
  const bool mixed = patch.largest_size() > tuning::mixed_sizes * patch.smallest_size();
  // A few points in a line fold up so slowly at first that it looks like a stall.
  const double patience = patch.size() <= tuning::few_points ? 1e-4 : 0.01;
  for (std::size_t left = mixed ? tuning::mixed_rounds + 2 : 2; left-- > 0;) {
    const double pull = left == 0                ? tuning::last_pull / depth
                        : left == 1 || depth > 1 ? tuning::first_pull / (depth * depth)
                                                 : tuning::mixed_pull;
    if (relaxation.push({aim * (1 + overshoot), steps_for(patch) / 2, 0, patience, pull}).energy == infinity)
      return false;
    patch.set_layout(relaxation.confined());
    if (swap_towards_home(patch, mixed && left > 0 ? tuning::roughly_alike : tuning::alike))
      relaxation.positions() = patch.layout();
  }
  return push_clear(patch, relaxation, aim);
}

void relax_if_shorter(Patch& patch, double spacing) {
  const double travel = patch.mean_travel();
  // It saves about one symbol's width at best.
  if (travel > tuning::deep_travel * spacing * patch.typical_size()) return;
  const Layout before = patch.layout();
  if (!relax_towards_home(patch, spacing) || patch.mean_travel() > travel) patch.set_layout(before);
}

bool sketch(Patch& patch, double spacing) {
  const Partition stacks = patch.stacks();
  Lattice lattice = lattice_on_rim(patch, patch.aim(spacing) * lattice_size(patch));
  lattice.phases.least_gain = tuning::least_phase_gain;
  const Placed placed = match_roughly(patch, stacks, lattice);
  return placed.unmatched <= 2 + tuning::few_unmatched * placed.hall_set.size();
}

bool fit(Patch& patch, double spacing, Patterns& patterns) {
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
  if (!is_piled(patch, aim) && relax_towards_home(patch, spacing)) {
    shorten_travel(patch, spacing);
    return true;
  }

  if (!sketch(patch, spacing)) return false;
  swap_towards_home(patch, infinity);
  if (reaches(least_gap(patch), spacing)) {
    relax_if_shorter(patch, spacing);
  } else if (!relax_towards_home(patch, spacing)) {
    return false;
  }
  move_to_nearer_holes(patch, spacing, spacing);
  shorten_travel(patch, spacing);
  return true;
}

bool fit_from(Patch& patch, const Layout& start, double spacing, Patterns& patterns) {
  if (needs_no_search(patch, spacing, patterns)) return true;
  patch.set_layout(start);
  const double gap = least_gap(patch);
  if (gap > spacing * (1 + 2 * overshoot)) {
    relax_if_shorter(patch, spacing);
  } else if (!reaches(gap, spacing)) {
    // A layout that is nearly right is only nudged: the caller's sizes may depend on where points are.
    Relaxation relaxation(patch);
    const bool nudged = gap > 0.99 * spacing && push_clear(patch, relaxation, patch.aim(spacing));
    if (!nudged && !relax_towards_home(patch, spacing)) {
      patch.set_layout(start);
      return false;
    }
  }
  shorten_travel(patch, spacing);
  return true;
}

}  // namespace spread
