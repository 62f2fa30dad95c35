#include "solver/refine/search_group.hpp"

#include "solver/gaps.hpp"
#include "solver/refine/evacuate.hpp"
#include "solver/refine/fit.hpp"
#include "solver/refine/homing.hpp"
#include "solver/refine/hop.hpp"
#include "solver/refine/inflate.hpp"
#include "solver/refine/maximise.hpp"
#include "solver/refine/set_aside.hpp"
#include "solver/refine/tidy.hpp"

namespace spread {
namespace {

// In evaluations of a point. The fixed amount takes well under a second; the rest grows with the group.
double work_for(double points, double share) {
  return std::max(2e7 * share, std::min(1500 * points, 3e7 + 200 * points));
}

bool is_near_miss(const Jam& jam, double spacing) {
  return !reaches(jam.spacing, spacing) && jam.spacing > 0.9 * spacing && jam.bound.spacing >= spacing;
}

// The search cares nothing for travel. With the jam held, the rest can be pulled back towards home.
template <class M>
void ease_around(Patch<M>& group, const Jam& jam, double spacing) {
  Patch<M> held = group;
  for (const Index i : jam.core) held.points[i].pin();
  if (held.has_movable_pair()) ease_if_shorter(held, spacing);
  group.set_layout(held.layout());
}

// Gives the points outside the jam as much of the spacing as they can have. The jam may ease or shift.
template <class M>
void relieve_the_rest(Patch<M>& group, Jam& jam, double spacing, double work, Patterns<M>& patterns) {
  // Half the bound is enough for each of the paper's ratios.
  const double floor = std::min(jam.spacing, jam.bound.spacing / 2);
  inflate(group, jam, spacing, work);
  if (evacuate(group, spacing)) jam = {.spacing = least_gap(group), .bound = jam.bound};
  fit_around_jams(group, jam, spacing, work, patterns);
  if (group.count_movers() == group.size()) return;
  hop_towards_home(group, spacing, floor);
  const double gap = least_gap(group);
  if (!reaches(jam.spacing, gap)) jam.core.clear();
  jam.spacing = gap;
}

}  // namespace

template <class M>
Jam search_group(Patch<M>& group, double spacing, bool uniform, double share, Patterns<M>& patterns) {
  // Asking the terrain makes each evaluation several times dearer.
  const double work = work_for(group.count_movers(), share) / (group.terrain != nullptr ? 4 : 1);
  Jam jam;
  if (is_plain_stack(group) && group.terrain == nullptr) {
    // Equal stacks share their pattern, which makes up for more work on it.
    const Pattern& pattern = patterns.tightest(group.size(), std::max(work, 6e5));
    jam.spacing = std::min(spacing, largest_spacing(group, pattern));
    apply_pattern(group, pattern, jam.spacing);
    send_strays_home(group, uniform ? jam.spacing : spacing);
    jam.core.resize(group.size());
    std::iota(jam.core.begin(), jam.core.end(), 0);
  } else {
    jam = maximise(group, spacing, work);
    // Small groups get little work where there are many, so a near miss is tried again.
    const double more_work = std::min(2e4 * group.size(), 2e8 * share);
    if (!uniform && group.size() <= 200 && more_work > 2 * work && is_near_miss(jam, spacing))
      jam = maximise(group, spacing, more_work);
    const double for_all = std::min(jam.spacing, spacing);
    if (group.size() < 20'000) ease_around(group, jam, for_all);
    if (uniform || reaches(jam.spacing, spacing)) {
      hop_towards_home(group, uniform ? for_all : spacing, for_all);
    } else {
      relieve_the_rest(group, jam, spacing, work, patterns);
    }
    tidy(group, uniform ? for_all : spacing);
  }
  if (reaches(jam.spacing, spacing)) return {spacing};
  if (jam.core.empty()) {
    const std::vector<double> room = gaps(group);
    const double least = least_gap(group, room);
    for (Index i = 0; i < group.size(); ++i) {
      if (least <= room[i] && room[i] <= 1.001 * least) jam.core.push_back(i);
    }
  }
  return jam;
}

template Jam search_group(Patch<L2>&, double, bool, double, Patterns<L2>&);
template Jam search_group(Patch<Linf>&, double, bool, double, Patterns<Linf>&);

}  // namespace spread
