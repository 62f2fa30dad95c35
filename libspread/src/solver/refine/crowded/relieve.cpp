#include "solver/refine/crowded/relieve.hpp"

#include "solver/lattice/search.hpp"
#include "solver/patch/gaps.hpp"
#include "solver/patch/windows.hpp"
#include "solver/refine/crowded/lattice_levels.hpp"
#include "solver/refine/crowded/near_misses.hpp"
#include "solver/refine/crowded/share.hpp"
#include "solver/refine/crowded/spare_sites.hpp"
#include "solver/refine/fit/fit.hpp"
#include "solver/refine/relax/relaxation.hpp"
#include "solver/refine/search/maximise.hpp"
#include "solver/refine/shorten/homing.hpp"
#include "solver/refine/shorten/nearer_holes.hpp"
#include "solver/refine/shorten/shorten.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

// Spares the points whose disks are far larger than the jam: they only happen to lean on it.
void pin_jam(Patch& patch, const Relief& relief) {
  Box jam;
  for (const Index i : relief.jammed) jam.add(relief.fallback[i], relief.least * patch.points[i].size);
  for (const Index i : relief.jammed) {
    Point& point = patch.points[i];
    if (point.radius < 2 * length(jam.extent()) && point.at == relief.fallback[i]) point.pin();
  }
}

// Travel is shortened later, on the whole: seen from a window, any home beyond its ring looks free.
void share_around(Patch& patch, const std::vector<Index>& crowded, const Relief& relief, double overlap) {
  const double symbol = relief.spacing * patch.typical_size();
  change_windows(patch, windows_around(patch, crowded, relief.spacing, 3 * symbol, 2 * symbol),
                 [&](Patch& part) {
                   share_room(part, {relief.least, relief.spacing, overlap, relief.steps});
                 });
}

// Pushes apart the pairs that have less than the least spacing. Returns the points that still have.
std::vector<Index> push_to_least(Patch& patch, double least) {
  const std::vector<Index> too_near = movers_below(patch, least * (1 - tolerance / 10));
  if (too_near.empty()) return {};
  const double symbol = least * patch.typical_size();
  change_windows(patch, windows_around(patch, too_near, least, 3 * symbol, 1.5 * symbol), [&](Patch& part) {
    Relaxation relaxation(part);
    relaxation.push({1.001 * least, 150, 5e-4 * least, 0.02});
    part.set_layout(relaxation.confined());
    if (part.count_movers() > tuning::largest_shortfall || reaches(least_gap(part), least)) return;
    tether(part, 1.5 * symbol);
    maximise(part, {least, tuning::shortfall_work * part.count_movers()});
  });
  return movers_below(patch, least * (1 - tolerance / 10));
}

// Puts the points back where the fallback has them, and then those that they would be too near. Returns all.
std::vector<Index> fall_back(Patch& patch, const std::vector<Index>& too_near, const Relief& relief) {
  std::vector<Index> undone;
  const auto undo = [&](Index i) {
    if (std::exchange(patch.points[i].at, relief.fallback[i]) != relief.fallback[i]) undone.push_back(i);
  };
  const double least = relief.least * (1 - tolerance / 10);
  const BoxTree tree = patch.symbol_tree(least);
  for (const Index i : too_near) undo(i);
  for (std::size_t next = 0; next < undone.size();) {
    const Point& point = patch.points[undone[next++]];
    patch.control.check();
    const double reach = 0.5 * least * point.size;
    tree.search_near(point.at, reach, [&](const BoxTree::Item& other) {
      if (patch.metric.within(other.at - point.at, reach + other.reach)) undo(other.id);
      return false;
    });
  }
  return undone;
}

// A place that only just bears the least spacing may not find its packing again. It gets that of the
// fallback, and what this drags back is shared out once more, gently.
void keep_least(Patch& open, const Relief& relief) {
  for (int round = 0;; ++round) {
    const std::vector<Index> too_near = push_to_least(open, relief.least);
    if (too_near.empty()) return;
    const std::vector<Index> undone = fall_back(open, too_near, relief);

    if (round == tuning::keep_least_rounds || undone.size() < 1.5 * too_near.size()) return;
    open.pin(too_near);
    share_around(open, undone, relief, tuning::gentle_overlap);
  }
}

void share_from_lattices(Patch& group, const Relief& relief) {
  const double spacing = relief.spacing;
  group.set_layout(relief.fallback);
  Patch open = group;
  pin_jam(open, relief);
  if (relief.least > 0 && group.size() > tuning::wide_crowd) {
    // A wide crowd that is packed nearly as tightly as the jam would lose its order, and with it room.
    const std::vector<Index> packed = hall_set(open, std::min(spacing, tuning::nearly_jammed * relief.least));
    if (packed.size() > tuning::wide_crowd) open.pin(packed);
  }
  if (relief.least > 0) {
    match_by_levels(open, open.aim(spacing) * (1 + tuning::last_overlap),
                    std::min(spacing, relief.least * tuning::lowest_level));
  }
  const std::vector<Index> crowded = movers_below(open, spacing);
  if (crowded.size() > tuning::few_crowded * open.count_movers()) {
    share_room(open, {relief.least, spacing, tuning::first_overlap, relief.steps});
    keep_least(open, relief);
  } else {
    share_around(open, crowded, relief, tuning::first_overlap);
    keep_least(open, relief);
    open.pin(movers_below(open, spacing));
    if (open.has_movable_pair()) relax_if_shorter(open, spacing);
  }
  group.set_layout(open.layout());
}

void share_at_clashes(Patch& group, const std::vector<Index>& clashes, const Relief& relief, double overlap) {
  Patch open = group;
  pin_jam(open, relief);
  share_around(open, clashes, relief, overlap);
  keep_least(open, relief);
  group.set_layout(open.layout());
}

// Leaves the places that are proved too tight out of `others`, and lists their points. Returns the bound of
// what is left, or 0 if they are not few.
double leave_out_impossible(const Patch& group, Bound first, double spacing, std::vector<Index>& others,
                            std::vector<Index>& impossible) {
  std::vector<Bound> spots{std::move(first)};
  for (int round = 0; spots[0].spacing < spacing; ++round) {
    for (const Bound& spot : spots) {
      for (const Index k : spot.witness) {
        if (spot.spacing < spacing && others[k] != no_index && !group.points[others[k]].pinned())
          impossible.push_back(std::exchange(others[k], no_index));
      }
    }
    std::erase(others, no_index);
    if (round == 3 || impossible.size() > tuning::few_impossible * group.size()) return 0;
    const Patch rest = group.extract(others);
    spots = tight_spots(rest, rest.stacks());
  }
  return spots[0].spacing;
}

// A few impossible points, in it or elsewhere, must not cost a dense group a spacing that only the whole
// search can find. So where distant points are crowded, it is searched as if those were not there, and they
// are put back.
void search_without_impossible(Patch& group, const Bound& tightest, const Relief& relief) {
  std::vector<Index> others(group.size());
  std::iota(others.begin(), others.end(), 0);
  std::vector<Index> impossible;
  const double bound = leave_out_impossible(group, tightest, relief.spacing, others, impossible);
  if (bound == 0) return;
  // With none, this is either the bottleneck, which has had its search, or worth one if it nearly fits.
  if (impossible.empty() &&
      (!relief.jammed.empty() || least_gap(group) < tuning::nearly_fits * relief.spacing))
    return;
  Patch distant = group;
  const double range = tuning::distant_symbols * relief.spacing * group.typical_size();
  for (const Window& window : windows_around(group, impossible, relief.spacing, range, 0))
    distant.pin(window.members);
  if (movers_below(distant, relief.spacing * (1 - tolerance)).empty()) return;

  Patch rest = group.extract(others);
  const Search search{std::min(bound, tuning::loose_bound * relief.spacing), relief.work,
                      tuning::patience * relief.work, relief.spacing};
  if (!reaches(maximise(rest, search).spacing, relief.spacing)) return;
  relax_if_shorter(rest, relief.spacing);
  Patch trial = group;
  trial.write_back(rest, others);

  share_at_clashes(trial, movers_below(trial, relief.spacing), relief, tuning::gentle_overlap);
  if (shortfall(trial, relief.spacing) < shortfall(group, relief.spacing)) group.set_layout(trial.layout());
}

}  // namespace

Bound relieve(Patch& group, const Relief& relief) {
  const double spacing = relief.spacing;
  share_from_lattices(group, relief);
  move_to_spare_sites(group, spacing);
  search_near_misses(group, spacing, tuning::near_miss_work * relief.work);
  const Bound bound = tight_spots(group, group.stacks())[0];
  search_without_impossible(group, bound, relief);
  move_to_nearer_holes(group, spacing, 0.998 * relief.least);
  Bound proved = keep_ratio(group, spacing, bound);
  shorten_travel(group, spacing, 1);
  return proved;
}

Bound relieve_clashes(Patch& group, const std::vector<Index>& clashes, const Relief& relief) {
  share_at_clashes(group, clashes, relief, tuning::gentle_overlap);
  Bound bound = keep_ratio(group, relief.spacing, tight_spots(group, group.stacks())[0]);
  send_strays_home(group, relief.spacing);
  return bound;
}

}  // namespace spread
