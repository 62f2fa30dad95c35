#include "solver/refine/search_group.hpp"

#include "solver/lattice/search.hpp"
#include "solver/patch/gaps.hpp"
#include "solver/refine/fit/fit.hpp"
#include "solver/refine/search/maximise.hpp"
#include "solver/refine/shorten/homing.hpp"
#include "solver/refine/shorten/nearer_holes.hpp"
#include "solver/refine/shorten/shorten.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {

double search_work(const Patch& group, double share) {
  const auto points = static_cast<double>(group.count_movers());
  const double work = std::max(
      tuning::layer_work * share,
      std::min(tuning::point_work * points, tuning::large_group_work + tuning::further_point_work * points));
  // Asking the terrain makes each evaluation several times dearer.
  return group.terrain != nullptr ? work / tuning::terrain_cost : work;
}

Jam search_group(Patch& group, double aim, double spacing, double work, Patterns& patterns) {
  if (is_plain_stack(group) && group.terrain == nullptr) {
    // Equal stacks share their pattern, which makes up for more work on it.
    const Pattern& pattern = patterns.tightest(group.size(), std::max(work, tuning::least_stack_work));
    Jam jam{std::min(spacing, largest_spacing(group, pattern))};
    apply_pattern(group, pattern, jam.spacing);
    send_strays_home(group, jam.spacing);
    if (reaches(jam.spacing, spacing)) return {spacing};
    jam.core.resize(group.size());
    std::iota(jam.core.begin(), jam.core.end(), 0);
    jam.bound.witness = jam.core;
    return jam;
  }

  // Among pinned points, gains come seldom and by luck.
  const double patience = 2 * group.count_movers() < group.size() ? infinity : tuning::patience * work;
  Jam jam = maximise(group, {aim, work, patience, spacing});
  jam.bound = keep_ratio(group, spacing, jam.bound);
  if (const double gap = least_gap(group); gap > jam.spacing) jam = {.spacing = gap, .bound = jam.bound};
  jam.spacing = std::min(jam.spacing, spacing);
  // The search cares nothing for travel. With the jam held, the rest can be pulled back towards home.
  Patch held = group;
  if (!reaches(jam.spacing, spacing)) held.pin(jam.core);
  if (held.has_movable_pair() && group.size() < tuning::largest_relaxed) relax_if_shorter(held, jam.spacing);
  group.set_layout(held.layout());
  move_to_nearer_holes(group, jam.spacing, jam.spacing);
  shorten_travel(group, jam.spacing);
  if (reaches(jam.spacing, spacing)) return {spacing};
  jam.bound.witness = jam.core.empty() ? tightest_points(group, infinity) : jam.core;
  return jam;
}

std::vector<Index> tightest_points(const Patch& patch, double spacing) {
  const std::vector<double> room = gaps(patch);
  const double least = least_gap(patch, room);
  std::vector<Index> tightest;
  for (Index i = 0; i < patch.size() && !reaches(least, spacing); ++i) {
    if (least <= room[i] && room[i] <= 1.001 * least) tightest.push_back(i);
  }
  return tightest;
}

}  // namespace spread
