#include "solver/refine/inflate.hpp"

#include "solver/gaps.hpp"
#include "solver/refine/press.hpp"
#include "solver/refine/spots.hpp"
#include "solver/refine/terrace.hpp"
#include "solver/runtime/parallel.hpp"

namespace spread {
namespace {

constexpr double margin = 0.003;
constexpr std::size_t large_group = 5000;

// Returns whether every overlap went.
template <class M>
bool push_apart(Patch<M>& patch, double spacing, double work, bool rearrange) {
  const Push push{spacing * (1 + margin), 150, spacing * margin / 2, 0.01};
  Relaxation<M> relaxation(patch, work);
  Random random(patch.size());
  const Strain strain = rearrange ? press(patch, relaxation, push, 6, random) : relaxation.push(push);
  patch.set_layout(relaxation.confined());
  return strain.worst <= push.slack;
}

// Puts points back where they were, until no pair has less than `floor`, as none had there.
template <class M>
void undo_below(Patch<M>& patch, const Layout& before, double floor) {
  std::vector<Index> undone;
  const auto undo = [&](Index i) {
    if (std::exchange(patch.points[i].at, before[i]) != before[i]) undone.push_back(i);
  };
  const BoxTree tree = patch.symbol_tree(floor);
  for (const Index i : movers_below(patch, floor)) undo(i);
  while (!undone.empty()) {
    const Point& point = patch.points[undone.back()];
    undone.pop_back();
    patch.control.check();
    const double reach = 0.5 * floor * point.size;
    tree.search_near(point.at, reach, [&](const BoxTree::Item& other) {
      if (M::within(other.at - point.at, reach + other.reach)) undo(other.id);
      return false;
    });
  }
}

// Takes points that all have the spacing `from` towards `to`.
template <class M>
void raise(Patch<M>& patch, double from, double to, double work) {
  Patch<M> trial = patch;
  bool clean = push_apart(trial, to, 0.55 * work, true);
  // Points in a jam shrink to what they have, and so stop pressing on those around it.
  std::vector<double> level(patch.size(), to);
  for (int round = 0; round < 3 && !clean; ++round) {
    patch.set_layout(trial.layout());
    const std::vector<double> room = gaps(patch);
    for (Index i = 0; i < patch.size(); ++i) {
      if (room[i] < 0.99 * to || round > 0) level[i] = std::clamp(room[i], from, level[i]);
      trial.points[i].size = patch.points[i].size * level[i] / to;
    }
    clean = push_apart(trial, to, 0.15 * work, false);
  }
  patch.set_layout(trial.layout());
}

// The same for a large group, where most points have nothing to do at any one step.
template <class M>
void raise_by_spots(Patch<M>& patch, double from, double to, double work_for_each) {
  const std::vector<Index> short_of_room = movers_below(patch, to);
  const double symbol = to * patch.typical_size();
  const std::vector<Spot> spots = spots_around(patch, short_of_room, to, 2 * symbol, symbol);
  for_each_index(spots.size(), 1, [&](std::size_t k) {
    Patch<M> part = cut_out(patch, spots[k]);
    raise(part, from, to, work_for_each * spots[k].loose);
    paste_back(patch, part, spots[k]);
  });
}

}  // namespace

template <class M>
void inflate(Patch<M>& patch, const Jam& jam, double spacing, double work) {
  const double aim = patch.aim(spacing);
  const double growth = patch.size() < large_group ? 1.2 : 1.4;
  const double levels = std::clamp(std::log(aim / jam.spacing) / std::log(growth), 1.0, 8.0);
  const double work_for_each = std::clamp(work / levels / patch.size(), 200.0, 2000.0);

  Patch<M> growing = patch;
  for (const Index i : jam.core) growing.points[i].pin();
  // Pushing alone cannot open a crowd to many times its width, nor get points out past a jam.
  const double lowest_terrace = jam.spacing * growth * growth;
  if (aim > lowest_terrace && jam.spacing > 0 && patch.largest_size() < 1.5 * patch.smallest_size()) {
    const Layout before = growing.layout();
    terrace(growing, aim * (1 + margin), lowest_terrace, growth);
    undo_below(growing, before, jam.spacing);
  }
  for (double level = jam.spacing; level < aim && level > 0 && growing.has_movable_pair();) {
    const double next = std::min(aim, level * growth);
    const std::vector<Index> members = movers_and_obstacles(growing, next * (1 + margin));
    Patch<M> part = growing.extract(members);
    const Layout before = part.layout();
    if (part.size() < large_group) {
      raise(part, level, next, work_for_each * part.count_movers());
    } else {
      raise_by_spots(part, level, next, work_for_each);
    }
    undo_below(part, before, std::max(jam.spacing, 0.9 * level));
    growing.write_back(part, members);
    // A near miss may be no jam, but only a push that was cut short.
    for (const Index k : movers_below(part, 0.95 * next)) growing.points[members[k]].pin();
    level = next;
  }
  patch.set_layout(growing.layout());
}

template void inflate(Patch<L2>&, const Jam&, double, double);
template void inflate(Patch<Linf>&, const Jam&, double, double);

}  // namespace spread
