#include "refine/inflate.hpp"

#include "gaps.hpp"
#include "lattice/placement.hpp"
#include "refine/reseat.hpp"

namespace spread {
namespace {

constexpr double margin = 1.003;

// The points that can still move, with the pinned ones that they could meet.
template <class M>
std::vector<Index> growing_part(const Patch<M>& patch, double spacing) {
  std::vector<BoxTree::Item> ranges;
  for (Index i = 0; i < patch.size(); ++i) {
    const Point& point = patch.points[i];
    if (!point.pinned()) ranges.push_back({point.home, point.radius + 0.5 * spacing * point.size, i});
  }
  const BoxTree tree(std::move(ranges), patch.control);
  std::vector<Index> part;
  for (Index i = 0; i < patch.size(); ++i) {
    const Point& point = patch.points[i];
    const double reach = 0.5 * spacing * point.size;
    const auto meets = [&](const BoxTree::Item& range) {
      return M::within(range.at - point.at, range.reach + reach);
    };
    if (!point.pinned() || tree.search_near(point.at, reach, meets)) part.push_back(i);
  }
  return part;
}

// Returns whether every overlap went.
template <class M>
bool press(Patch<M>& patch, double spacing, int hops) {
  const Push push{spacing * margin, static_cast<int>(150), (margin - 1) / 2 * spacing, 0.01};
  Relaxation<M> relaxation(patch);
  Strain strain = relaxation.push(push);
  Random random(patch.size());
  for (int hop = 0; hop < hops && strain.worst > push.slack && strain.energy < infinity; ++hop) {
    const Layout before = relaxation.positions();
    reseat(patch, relaxation, push.spacing, 1 + patch.size() / 200, random);
    const Strain after = relaxation.push(push);
    if (after.energy < strain.energy) {
      strain = after;
    } else {
      relaxation.positions() = before;
      strain = relaxation.push({push.spacing, 0});
    }
  }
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

// Takes points that all have `from` to `to`. Those that jam are given what they reached, and pinned.
template <class M>
bool raise(Patch<M>& patch, double floor, double from, double to) {
  const Layout before = patch.layout();
  Patch<M> trial = patch;
  bool clean = press(trial, to, patch.size() < 20000 ? 6 : 0);
  const bool all_grew = clean;
  std::vector<double> level(patch.size(), to);
  for (int round = 0; round < 3 && !clean; ++round) {
    patch.set_layout(trial.layout());
    const std::vector<double> room = gaps(patch);
    for (Index i = 0; i < patch.size(); ++i) {
      // Those that are nearly there are only waiting for the others to stop pushing.
      if (room[i] < to * (1 - 0.01) || round > 0) level[i] = std::clamp(room[i], from, level[i]);
      trial.points[i].size = patch.points[i].size * level[i] / to;
    }
    clean = press(trial, to, 0);
  }
  patch.set_layout(trial.layout());
  undo_below(patch, before, std::max(floor, 0.9 * from));
  const std::vector<double> room = gaps(patch);
  size_t n = 0;
  for (Index i = 0; i < patch.size(); ++i) {
    if (room[i] < to) {
      n += !patch.points[i].pinned();
      patch.points[i].pin();
    }
  }
  return all_grew;
}

}  // namespace

template <class M>
void inflate(Patch<M>& patch, const Jam& jam, double spacing) {
  const double aim = patch.aim(spacing);
  Patch<M> growing = patch;
  for (const Index i : jam.core) growing.points[i].pin();
  for (double level = jam.spacing; level < aim && level > 0 && growing.has_movable_pair();) {
    const double next = std::min(aim, level * 1.2);
    const std::vector<Index> members = growing_part(growing, next * margin);
    Patch<M> part = growing.extract(members);
    raise(part, jam.spacing, level, next);
    growing.write_back(part, members);
    for (std::size_t k = 0; k < members.size(); ++k) {
      if (part.points[k].pinned()) {
        Point& point = growing.points[members[k]];
        if (!point.pinned()) point.at = part.points[k].at + (part.origin - growing.origin);
        point.pin();
      }
    }
    level = next;
  }
  patch.set_layout(growing.layout());
}

template void inflate(Patch<L2>&, const Jam&, double);
template void inflate(Patch<Linf>&, const Jam&, double);

}  // namespace spread
