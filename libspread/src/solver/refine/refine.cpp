#include "solver/refine/refine.hpp"

#include "solver/patch/gaps.hpp"
#include "solver/refine/crowded/relieve.hpp"
#include "solver/refine/fit/fit.hpp"
#include "solver/refine/fit/repair.hpp"
#include "solver/refine/groups.hpp"
#include "solver/refine/search_group.hpp"
#include "solver/runtime/parallel.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

class Refiner {
 public:
  Refiner(Patch& layer, const Partition& stacks, Goal goal)
      : layer_(layer),
        goal_(std::move(goal)),
        stacks_(stacks),
        patterns_(layer.metric, layer.control),
        groups_(layer, stacks, goal_.spacing),
        states_(groups_.members().size()),
        clashing_(layer.size()) {}

  // Gives the whole layer one spacing: the goal's, or as much of it as the tightest group can have.
  Bound spread_evenly(const std::vector<Bound>& spots, double enough, Control control) {
    enough_ = enough;
    rule_out(spots);
    probe(spots);
    goal_.spacing = std::min(goal_.spacing, enough);
    // Searches are costly, so they wait until the groups have merged.
    fit_all(control.part(0.2, 0.6));
    settle(Effort::search, in_stage(Stage::stuck), control.part(0.6, 0.9));
    if (goal_.uniform) take_back_excess(control.part(0.9, 1));
    return {bound_.distance, bound_.spacing, tightest_.bound.witness};
  }

  // Gives each group the spacing, or each of its points as much of it as they can have.
  Bound spread_to_spacing(const std::vector<Bound>& spots, Control control) {
    rule_out(spots);
    fit_all(control.part(0.1, 0.4));
    const std::vector<Index> stuck = in_stage(Stage::stuck);
    if (stuck.empty() || !goal_.searches) return {};

    // The search is the very one of a run with no spacing, so asking for more never ends with less. Only
    // where the bound says little does it aim at the spacing instead.
    Patch even = layer_;
    even.send_to_anchors();
    const double aim =
        spots[0].spacing < tuning::loose_bound * goal_.spacing ? spots[0].spacing : goal_.spacing;
    jammed_.resize(layer_.size());
    if (aim > 0) {
      Refiner refiner(even, stacks_, {aim, false, goal_.start});
      bound_ = refiner.spread_evenly(spots, goal_.spacing, control.part(0.4, 0.6));
      for (const Index i : refiner.tightest_.core) jammed_[i] = true;
    }
    goal_.start = even.layout();
    least_ = least_gap(even);

    even.points = {};

    settle(Effort::relieve, stuck, control.part(0.6, 1));
    if (least_gap(layer_) > std::min(1.001 * least_, goal_.spacing * (1 - tolerance)))
      bound_.witness = tightest_points(layer_, goal_.spacing);
    return bound_;
  }

 private:
  enum class Effort : std::uint8_t { sketch, quick, search, relieve };
  enum class Stage : std::uint8_t { open, solved, stuck };  // a merged group is in the last of its parts'
  struct State {
    Stage stage = Stage::open;
    bool searched = false;
    double spacing = 0;        // that it was solved for
    std::size_t sketched = 0;  // its size then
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
      if (groups_.members()[group].size() > tuning::small_group &&
          std::all_of(spot.witness.begin(), spot.witness.end(), inside)) {
        states_[group].stage = Stage::stuck;
      }
    }
  }

  // Large groups are first only sketched, until they have taken in most of what they will run into.
  void fit_all(Control control) {
    for (int round = 0; round < tuning::foresight_rounds && goal_.start.empty(); ++round) {
      std::vector<Index> grown;
      for (Index group = 0; group < groups_.members().size(); ++group) {
        const std::size_t size = groups_.members()[group].size();
        State& state = states_[group];
        if (state.stage != Stage::solved && size > tuning::large_group &&
            size > tuning::sketch_growth * state.sketched)
          grown.push_back(group);
      }
      if (grown.empty()) break;
      solve_all(Effort::sketch, grown, control.part(0, 0));
      merge(groups_.merge_clashing(grown, tuning::sketch_margin * goal_.spacing, 0, in_stage(Stage::solved)));
    }
    settle(Effort::quick, in_stage(Stage::open), control);
  }

  // Solves the likeliest bottlenecks first, so that the rest is spread only once.
  void probe(const std::vector<Bound>& spots) {
    for (const Bound& spot : spots) {
      if (spot.spacing > tuning::likely_bottleneck * goal_.spacing) break;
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
      todo = merge(groups_.merge_clashing(std::exchange(unchecked_, {}), goal_.spacing, foresight));
    }
  }

  // Returns the groups that have clashes.
  std::vector<Index> merge(const Groups::Merge& merged) {
    for (Index group = 0; group < merged.into.size(); ++group) {
      const State part = states_[group];
      State& whole = states_[merged.into[group]];
      whole = {std::max(whole.stage, part.stage), whole.searched || part.searched,
               std::max(whole.spacing, part.spacing), std::max(whole.sketched, part.sketched)};
    }
    clashing_.assign(layer_.size(), false);
    std::vector<Index> groups;
    for (const Index point : merged.clashes) {
      clashing_[point] = true;
      groups.push_back(groups_.group_of(point));
    }
    std::sort(groups.begin(), groups.end());
    groups.erase(std::unique(groups.begin(), groups.end()), groups.end());
    return groups;
  }

  void solve_all(Effort effort, const std::vector<Index>& todo, Control control) {
    double points = 0;
    for (const Index group : todo) points += groups_.members()[group].size();
    std::vector<Jam> jams(effort >= Effort::search ? todo.size() : 0, Jam{infinity});
    std::atomic<std::size_t> done = 0;
    for_chunks(todo.size(), todo.size() / 4096 + 1, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        const std::span<const Index> members = groups_.members()[todo[k]];
        State& state = states_[todo[k]];
        Patch group = layer_.extract(members);
        if (effort == Effort::sketch) {
          if (!sketch(group, goal_.spacing)) state.stage = Stage::stuck;
          state.sketched = members.size();
        } else if (effort == Effort::relieve) {
          jams[k].bound = relieve_group(group, members, state, members.size() / points);
        } else {
          state.stage = solve_quickly(group, members, state) ? Stage::solved : Stage::stuck;
        }
        if (state.stage == Stage::stuck && effort == Effort::search) {
          jams[k] = search_group(group, goal_.spacing, std::min(goal_.spacing, enough_),
                                 search_work(group, members.size() / points), patterns_);
          for (Index& i : jams[k].core) i = members[i];
          for (Index& i : jams[k].bound.witness) i = members[i];
          state = {Stage::solved, true, jams[k].spacing};
        }
        layer_.write_back(group, members);
      }
      control.report((done += end - begin) / (todo.size() + 1.0));
    });
    for (Jam& jam : jams) {
      bound_.tighten(jam.bound);
      if (!jam.bound.witness.empty() && jam.spacing < tightest_.spacing) tightest_ = std::move(jam);
    }
    goal_.spacing = std::min(goal_.spacing, tightest_.spacing);
    if (effort != Effort::sketch) unchecked_.insert(unchecked_.end(), todo.begin(), todo.end());
  }

  bool solve_quickly(Patch& group, std::span<const Index> members, State& state) {
    if (state.stage == Stage::stuck) {
      if (!goal_.start.empty()) group.set_layout(start_of(group, members));
      return false;
    }
    if (state.stage == Stage::solved && (state.searched || group.size() > tuning::small_group)) {
      const Layout before = group.layout();
      if (repair_clashes(
              group, marked(clashing_, members), goal_.spacing,
              group.size() > tuning::huge_group ? tuning::widest_repair : tuning::widest_repair / 3)
              .empty())
        return true;
      group.set_layout(before);
      if (state.searched && goal_.start.empty()) return false;
    }
    state.spacing = goal_.spacing;
    if (goal_.start.empty()) return fit(group, goal_.spacing, patterns_);
    return fit_from(group, start_of(group, members), goal_.spacing, patterns_);
  }

  Bound relieve_group(Patch& group, std::span<const Index> members, State& state, double share) {
    const double work = search_work(group, share);
    const int steps = static_cast<int>(std::clamp(tuning::share_steps * std::cbrt(share / group.size()),
                                                  tuning::least_share_steps, tuning::most_share_steps));
    const Relief relief{goal_.spacing,
                        start_of(group, members),
                        std::min(least_, goal_.spacing),
                        marked(jammed_, members),
                        steps,
                        work};
    const bool again = std::exchange(state, {Stage::solved, true}).stage == Stage::solved;
    if (const std::vector<Index> clashes = marked(clashing_, members);
        again && clashes.size() < tuning::few_clashes * group.size()) {
      const std::vector<Index> left = repair_clashes(group, clashes, goal_.spacing, tuning::narrowest_repair);
      return left.empty() ? Bound() : relieve_clashes(group, left, relief);
    }
    group.set_layout(relief.fallback);
    const double least = least_gap(group);
    if (reaches(least, goal_.spacing) && fit_from(group, relief.fallback, goal_.spacing, patterns_))
      return {};
    if (!is_plain_stack(group) || group.terrain != nullptr) return relieve(group, relief);
    if (relief.jammed.empty() &&
        search_group(group, goal_.spacing, goal_.spacing, tuning::stack_work * work, patterns_).spacing <
            least)
      group.set_layout(relief.fallback);
    return {};
  }

  // The numbers in the group of those of its members that have the mark.
  static std::vector<Index> marked(const std::vector<bool>& mark, std::span<const Index> members) {
    std::vector<Index> found;
    for (Index k = 0; k < members.size(); ++k) {
      if (mark[members[k]]) found.push_back(k);
    }
    return found;
  }

  Layout start_of(const Patch& group, std::span<const Index> members) const {
    Layout start;
    for (const Index i : members) start.push_back(goal_.start[i] - group.origin);
    return start;
  }

  Patch& layer_;
  Goal goal_;
  const Partition& stacks_;
  Patterns patterns_;
  Groups groups_;
  std::vector<State> states_;
  std::vector<bool> clashing_;
  std::vector<Index> unchecked_;  // groups that moved since clashes were last looked for
  Jam tightest_{infinity};
  Bound bound_;
  double enough_ = infinity;
  double least_ = 0;          // the spacing of the even layout, where the goal does not fit
  std::vector<bool> jammed_;  // there
};

}  // namespace

Bound refine(Patch& layer, const Partition& stacks, const std::vector<Bound>& spots, Goal goal) {
  const bool uniform = goal.uniform;
  Refiner refiner(layer, stacks, std::move(goal));
  return uniform ? refiner.spread_evenly(spots, infinity, layer.control)
                 : refiner.spread_to_spacing(spots, layer.control);
}

}  // namespace spread
