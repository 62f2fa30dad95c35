#include "solver/refine/refine.hpp"

#include "solver/refine/fit.hpp"
#include "solver/refine/groups.hpp"
#include "solver/refine/mend.hpp"
#include "solver/refine/search_group.hpp"
#include "solver/runtime/parallel.hpp"

namespace spread {
namespace {

// Beyond this size, a group is mended rather than solved again, and not tried where a bound rules it out.
constexpr std::size_t large_group = 200;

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

  Bound run(const std::vector<Bound>& spots) {
    rule_out(spots);
    if (goal_.uniform) probe(spots);
    // Searches are costly, so they wait until the groups have merged.
    settle(Effort::quick, in_stage(Stage::open), layer_.control.part(0.2, 0.6));
    settle(Effort::search, in_stage(Stage::stuck), layer_.control.part(0.6, 0.9));
    if (goal_.uniform) take_back_excess(layer_.control.part(0.9, 1));
    return {bound_.distance, bound_.spacing, tightest_.core};
  }

 private:
  enum class Effort : std::uint8_t { quick, search };
  enum class Stage : std::uint8_t { open, solved, stuck };  // a merged group is in the last of its parts'
  struct State {
    Stage stage = Stage::open;
    bool searched = false;
    double spacing = 0;  // that it was solved for
  };

  std::vector<Index> in_stage(Stage stage) const {
    std::vector<Index> groups;
    for (Index group = 0; group < groups_.members().size(); ++group) {
      if (states_[group].stage == stage && !groups_.members()[group].empty()) groups.push_back(group);
    }
    return groups;
  }

  void rule_out(const std::vector<Bound>& spots) {
    for (const Bound& spot : spots) {
      if (spot.spacing > goal_.spacing || !goal_.start.empty()) break;
      const Index group = groups_.group_of(spot.witness[0]);
      const auto inside = [&](Index point) { return groups_.group_of(point) == group; };
      if (groups_.members()[group].size() > large_group &&
          std::all_of(spot.witness.begin(), spot.witness.end(), inside)) {
        states_[group].stage = Stage::stuck;
      }
    }
  }

  // Solves the likeliest bottlenecks first, so that the rest is spread only once.
  void probe(const std::vector<Bound>& spots) {
    for (const Bound& spot : spots) {
      if (spot.spacing > 1.15 * goal_.spacing) break;
      const Index group = groups_.group_of(spot.witness[0]);
      if (states_[group].stage != Stage::solved)
        solve_all(Effort::search, {group}, layer_.control.part(0, 0));
    }
  }

  // What was spread for more than the layer turned out to allow moves back. This cannot fail, since the
  // present layout is there to fall back on.
  void take_back_excess(Control control) {
    for (State& state : states_) {
      if (state.spacing > goal_.spacing * (1 + 1e-4)) state = {};
    }
    const std::vector<Index> too_wide = in_stage(Stage::open);
    if (too_wide.empty()) return;
    goal_.start = layer_.layout();
    settle(Effort::search, too_wide, control);
  }

  // Solves the groups, then those that they merge into, until no two clash.
  void settle(Effort effort, std::vector<Index> todo, Control control) {
    for (int round = 0; !todo.empty() || !unchecked_.empty(); ++round, control = control.part(0.8, 1)) {
      solve_all(effort, todo, control.part(0, 0.8));
      // Or a point with no room would find the pinned ones around it one at a time.
      const double foresight = round < 3 ? 0 : std::exp2(std::min(round - 2, 30));
      const auto merge = groups_.merge_clashing(std::exchange(unchecked_, {}), goal_.spacing, foresight);
      for (Index group = 0; group < merge.into.size(); ++group) {
        const State part = states_[group];
        State& whole = states_[merge.into[group]];
        whole = {std::max(whole.stage, part.stage), whole.searched || part.searched,
                 std::max(whole.spacing, part.spacing)};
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

  void solve_all(Effort effort, const std::vector<Index>& todo, Control control) {
    double points = 0;
    for (const Index group : todo) points += groups_.members()[group].size();
    std::vector<Jam> jams(effort == Effort::search ? todo.size() : 0, Jam{infinity});
    std::atomic<std::size_t> done = 0;
    for_chunks(todo.size(), todo.size() / 4096 + 1, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        const std::span<const Index> members = groups_.members()[todo[k]];
        State& state = states_[todo[k]];
        Patch<M> group = layer_.extract(members);
        state.stage = solve_quickly(group, members, state) ? Stage::solved : Stage::stuck;
        if (state.stage == Stage::stuck && effort == Effort::search) {
          jams[k] = search_group(group, goal_.spacing, goal_.uniform, members.size() / points, patterns_);
          for (Index& i : jams[k].core) i = members[i];
          state = {Stage::solved, true, std::min(jams[k].spacing, goal_.spacing)};
        }
        layer_.write_back(group, members);
      }
      control.report((done += end - begin) / (todo.size() + 1.0));
    });
    for (Jam& jam : jams) {
      bound_.tighten(jam.bound);
      if (!jam.core.empty() && jam.spacing < tightest_.spacing) tightest_ = std::move(jam);
    }
    if (goal_.uniform) goal_.spacing = std::min(goal_.spacing, tightest_.spacing);
    unchecked_.insert(unchecked_.end(), todo.begin(), todo.end());
  }

  bool solve_quickly(Patch<M>& group, std::span<const Index> members, State& state) {
    if (state.stage == Stage::stuck) {
      if (!goal_.start.empty()) group.set_layout(start_of(group, members));
      return false;
    }
    if (state.stage == Stage::solved && (state.searched || group.size() > large_group)) {
      std::vector<Index> clashes;
      for (Index k = 0; k < members.size(); ++k) {
        if (clashing_[members[k]]) clashes.push_back(k);
      }
      if (mend(group, clashes, goal_.spacing)) return true;
      if (state.searched && goal_.start.empty()) return false;
    }
    state.spacing = goal_.spacing;
    if (goal_.start.empty()) return fit(group, goal_.spacing, patterns_);
    return fit_from(group, start_of(group, members), goal_.spacing, patterns_);
  }

  Layout start_of(const Patch<M>& group, std::span<const Index> members) const {
    Layout start;
    for (const Index i : members) start.push_back(goal_.start[i] - group.origin);
    return start;
  }

  Patch<M>& layer_;
  Goal goal_;
  Patterns<M> patterns_;
  Groups<M> groups_;
  std::vector<State> states_;
  std::vector<bool> clashing_;
  std::vector<Index> unchecked_;  // groups that moved since clashes were last looked for
  Jam tightest_{infinity};
  Bound bound_;
};

}  // namespace

template <class M>
Bound refine(Patch<M>& layer, const Partition& stacks, const std::vector<Bound>& spots, Goal goal) {
  return Refiner<M>(layer, stacks, std::move(goal)).run(spots);
}

template Bound refine(Patch<L2>&, const Partition&, const std::vector<Bound>&, Goal);
template Bound refine(Patch<Linf>&, const Partition&, const std::vector<Bound>&, Goal);

}  // namespace spread
