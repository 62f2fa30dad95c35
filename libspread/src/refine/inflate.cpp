#include "refine/inflate.hpp"

#include "gaps.hpp"
#include "parallel.hpp"
#include "refine/press.hpp"

namespace spread {
namespace {

constexpr double margin = 0.003;

// The points that can still move, with the pinned ones that they could meet.
template <class M>
std::vector<Index> growing_part(const Patch<M>& patch, double spacing) {
  std::vector<BoxTree::Item> ranges;
  for (Index i = 0; i < patch.size(); ++i) {
    const Point& point = patch.points[i];
    if (!point.pinned()) ranges.push_back({point.home, point.radius + 0.5 * spacing * point.size, i});
  }
  const BoxTree tree(ranges, patch.control);
  return collect<Index>(patch.size(), 4096, [&](Index i, std::vector<Index>& part) {
    const Point& point = patch.points[i];
    const double reach = 0.5 * spacing * point.size;
    const auto meets = [&](const BoxTree::Item& range) {
      return M::within(range.at - point.at, range.reach + reach);
    };
    if (!point.pinned() || tree.search_near(point.at, reach, meets)) part.push_back(i);
  });
}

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
  const std::vector<double> room = gaps(patch);
  std::vector<Index> undone;
  const auto undo = [&](Index i) {
    if (std::exchange(patch.points[i].at, before[i]) != before[i]) undone.push_back(i);
  };
  const BoxTree tree = patch.symbol_tree(floor);
  for (Index i = 0; i < patch.size(); ++i) {
    if (room[i] < floor) undo(i);
  }
  while (!undone.empty()) {
    const Point& point = patch.points[undone.back()];
    undone.pop_back();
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

}  // namespace

template <class M>
void inflate(Patch<M>& patch, const Jam& jam, double spacing, double work) {
  const double aim = patch.aim(spacing);
  const double growth = patch.size() < 5000 ? 1.2 : 1.4;
  const double levels = std::clamp(std::log(aim / jam.spacing) / std::log(growth), 1.0, 8.0);
  const double work_for_each = std::clamp(work / levels / patch.size(), 200.0, 2000.0);

  Patch<M> growing = patch;
  for (const Index i : jam.core) growing.points[i].pin();
  for (double level = jam.spacing; level < aim && level > 0 && growing.has_movable_pair();) {
    const double next = std::min(aim, level * growth);
    const std::vector<Index> members = growing_part(growing, next * (1 + margin));
    Patch<M> part = growing.extract(members);
    const Layout before = part.layout();
    raise(part, level, next, work_for_each * part.count_movers());
    undo_below(part, before, std::max(jam.spacing, 0.9 * level));
    growing.write_back(part, members);
    const std::vector<double> room = gaps(part);
    for (std::size_t k = 0; k < members.size(); ++k) {
      // A near miss may be no jam, but only a push that was cut short.
      if (room[k] < 0.95 * next) growing.points[members[k]].pin();
    }
    level = next;
  }
  patch.set_layout(growing.layout());
}

template void inflate(Patch<L2>&, const Jam&, double, double);
template void inflate(Patch<Linf>&, const Jam&, double, double);

}  // namespace spread
