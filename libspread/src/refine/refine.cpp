#include "refine/refine.hpp"

#include "gaps.hpp"
#include "parallel.hpp"
#include "refine/fit.hpp"
#include "refine/groups.hpp"
#include "refine/inflate.hpp"
#include "refine/mend.hpp"
#include "refine/tidy.hpp"

namespace spread {
namespace {

template <class M>
class Refiner {
 public:
  Refiner(Patch<M>& layer, const Partition& stacks, Goal goal)
      : layer_(layer),
        goal_(std::move(goal)),
        patterns_(layer.control),
        groups_(layer, stacks, goal_.spacing),
        states_(groups_.members().size()),
        clashing_(layer.size()) {}

  std::vector<Index> run(const std::vector<Bound>& spots) {
    if (goal_.uniform) probe(spots);
    settle(false, select([](const State& state) { return state.stage == Stage::open; }),
           layer_.control.part(0.2, 0.6));
    settle(true, select([](const State& state) { return state.stage == Stage::stuck; }),
           layer_.control.part(0.6, 0.9));
    if (goal_.uniform) {
      // What was spread for more than the layer can have moves back.
      goal_.start = layer_.layout();
      const std::vector<Index> too_wide =
          select([&](const State& state) { return state.spacing > goal_.spacing * (1 + 1e-4); });
      for (const Index group : too_wide) states_[group] = {};
      settle(true, too_wide, layer_.control.part(0.9, 1));
    }
    return tightest_.core;
  }

 private:
  enum class Stage : std::uint8_t { open, stuck, solved };
  struct State {
    Stage stage = Stage::open;
    bool hard = false;   // it took a search, so its layout is worth mending
    double spacing = 0;  // that it was solved for
  };

  template <class Wanted>
  std::vector<Index> select(const Wanted& wanted) const {
    std::vector<Index> groups;
    for (Index group = 0; group < groups_.members().size(); ++group) {
      if (!groups_.members()[group].empty() && wanted(states_[group])) groups.push_back(group);
    }
    return groups;
  }

  // Solves the likeliest bottlenecks first, so that the rest is spread only once.
  void probe(const std::vector<Bound>& spots) {
    for (const Bound& spot : spots) {
      if (spot.witness.empty() || spot.spacing > 1.15 * goal_.spacing) break;
      const Index group = groups_.group_of(spot.witness[0]);
      if (states_[group].stage == Stage::open) solve_all(true, {group}, layer_.control.part(0, 0));
    }
  }

  // Solves the groups, then those that they merge into, until no two clash.
  void settle(bool search, std::vector<Index> todo, Control control) {
    for (double done = 0; !todo.empty() || !unchecked_.empty(); done += (1 - done) * 0.8) {
      solve_all(search, todo, control.part(done, done + (1 - done) * 0.8));
      const auto merge = groups_.merge_clashing(std::exchange(unchecked_, {}), goal_.spacing);
      for (Index group = 0; group < merge.into.size(); ++group) {
        State& whole = states_[merge.into[group]];
        whole.hard = whole.hard || states_[group].hard;
        whole.spacing = std::max(whole.spacing, states_[group].spacing);
        if (states_[group].stage == Stage::stuck) whole.stage = Stage::stuck;
      }
      clashing_.assign(layer_.size(), false);
      todo.clear();
      for (const Index point : merge.clashes) {
        clashing_[point] = true;
        todo.push_back(groups_.group_of(point));
      }
      std::sort(todo.begin(), todo.end());
      todo.erase(std::unique(todo.begin(), todo.end()), todo.end());
    }
  }

  void solve_all(bool search, const std::vector<Index>& todo, Control control) {
    double points = 0;
    for (const Index group : todo) points += groups_.members()[group].size();
    std::vector<Jam> jams(search ? todo.size() : 0);
    std::atomic<std::size_t> done = 0;
    for_each_index(todo.size(), todo.size() / 4096 + 1, [&](std::size_t k) {
      const std::span<const Index> members = groups_.members()[todo[k]];
      State& state = states_[todo[k]];
      Patch<M> patch = layer_.extract(members);
      if (solve_simply(patch, members, state)) {
        state.stage = Stage::solved;
      } else if (search) {
        jams[k] = solve_by_search(patch, members.size() / points);
        for (Index& i : jams[k].core) i = members[i];
        state = {Stage::solved, true,
                 goal_.uniform ? std::min(jams[k].spacing, goal_.spacing) : goal_.spacing};
      } else {
        state.stage = Stage::stuck;
      }
      layer_.write_back(patch, members);
      if (k % 64 == 0 || members.size() > 64)
        control.report((done += k % 64 == 0 ? 64 : 0) / static_cast<double>(todo.size()));
    });
    for (const Jam& jam : jams) {
      if (!jam.core.empty() && jam.spacing < tightest_.spacing) tightest_ = jam;
    }
    if (goal_.uniform) goal_.spacing = std::min(goal_.spacing, tightest_.spacing);
    unchecked_.insert(unchecked_.end(), todo.begin(), todo.end());
  }

  bool solve_simply(Patch<M>& patch, std::span<const Index> members, State& state) {
    const double spacing = goal_.spacing;
    if (state.stage == Stage::stuck) return false;
    if (state.stage == Stage::solved && (state.hard || patch.size() > 200)) {
      std::vector<Index> clashes;
      for (Index k = 0; k < members.size(); ++k) {
        if (clashing_[members[k]]) clashes.push_back(k);
      }
      if (mend(patch, clashes, spacing)) return true;
      if (state.hard && goal_.start.empty()) return false;
    }
    if (!patch.has_movable_pair()) {
      patch.send_to_anchors();
      return true;
    }
    state.spacing = spacing;
    if (goal_.start.empty() ||
        (is_plain_stack(patch) && patch.terrain == nullptr && fit(patch, spacing, patterns_))) {
      return !goal_.start.empty() || fit(patch, spacing, patterns_);
    }
    Layout start(members.size());
    for (std::size_t k = 0; k < members.size(); ++k) {
      const Point& point = layer_.points[members[k]];
      start[k] = goal_.start[members[k]] == point.anchor ? patch.points[k].anchor
                                                         : goal_.start[members[k]] - patch.origin;
    }
    patch.set_layout(start);
    if (!ease(patch, spacing)) {
      patch.set_layout(start);
      if (!reaches(least_gap(patch), spacing)) return false;
    }
    tidy(patch, spacing);
    return true;
  }

  // `share` is the group's part of the points that are being solved, and so of the work.
  Jam solve_by_search(Patch<M>& patch, double share) {
    const double spacing = goal_.spacing;
    const double work = std::max(2e7 * share, 1000 * patch.size());
    Jam jam;
    if (is_plain_stack(patch) && (patch.terrain == nullptr)) {
      const Pattern& pattern = patterns_.tightest(patch.size(), work);
      jam.spacing = std::min(spacing, patch.points[0].radius / pattern.radius / patch.points[0].size);
      apply_pattern(patch, pattern, jam.spacing);
    } else {
      jam = maximise(patch, spacing, work);
      if (!goal_.uniform && !reaches(jam.spacing, spacing)) inflate(patch, jam, spacing);
      tidy(patch, goal_.uniform ? std::min(jam.spacing, spacing) : spacing);
    }
    if (reaches(jam.spacing, spacing)) return {spacing, {}};
    if (jam.core.empty()) {
      jam.core.resize(patch.size());
      std::iota(jam.core.begin(), jam.core.end(), 0);
    }
    return jam;
  }

  Patch<M>& layer_;
  Goal goal_;
  Patterns<M> patterns_;
  Groups<M> groups_;
  std::vector<State> states_;
  std::vector<bool> clashing_;
  std::vector<Index> unchecked_;  // groups that moved since clashes were last looked for
  Jam tightest_{infinity, {}};
};

}  // namespace

template <class M>
std::vector<Index> refine(Patch<M>& layer, const Partition& stacks, const std::vector<Bound>& spots,
                          Goal goal) {
  return Refiner<M>(layer, stacks, std::move(goal)).run(spots);
}

template std::vector<Index> refine(Patch<L2>&, const Partition&, const std::vector<Bound>&, Goal);
template std::vector<Index> refine(Patch<Linf>&, const Partition&, const std::vector<Bound>&, Goal);

}  // namespace spread
