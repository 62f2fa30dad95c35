#include "solver/refine/shorten/homing.hpp"

namespace spread {
namespace {

// Calls visit(id) for the other symbols of the tree that point i would overlap at `at`, until one
// returns true.
template <class Visit>
bool overlaps(const Patch& patch, const BoxTree& symbols, Index i, Vec at, double spacing,
              const Visit& visit) {
  patch.control.check();
  const double reach = 0.5 * spacing * patch.points[i].size;
  return symbols.search_near(at, reach, [&](const BoxTree::Item& other) {
    const double need = (reach + other.reach) * (1 - tolerance / 2);
    return other.id != i && need > 0 && patch.metric.within(other.at - at, need) && visit(other.id);
  });
}

bool always(Index /*point*/) { return true; }

}  // namespace

void send_strays_home(Patch& patch, double spacing) {
  BoxTree symbols = patch.symbol_tree(spacing);
  // One point's going home can free the home of another.
  for (bool any = true; std::exchange(any, false);) {
    for (const BoxTree::Item& item : symbols.items()) {
      Point& point = patch.points[item.id];
      if (point.at == point.anchor || overlaps(patch, symbols, item.id, point.anchor, spacing, always))
        continue;
      point.at = point.anchor;
      symbols.move(symbols.slot_of(item), point.anchor);
      any = true;
    }
  }
}

void send_bystanders_home(Patch& patch, double spacing) {
  const auto at_anchor = [&](Index i) {
    return BoxTree::Item{patch.points[i].anchor, 0.5 * spacing * patch.points[i].size, i};
  };
  const BoxTree anchors = BoxTree::over(patch.size(), at_anchor, patch.control);
  std::vector<bool> goes(patch.size());
  std::vector<Index> staying;
  for (Index i = 0; i < patch.size(); ++i) {
    const Point& point = patch.points[i];
    if (point.at == point.anchor) continue;
    goes[i] = !overlaps(patch, anchors, i, point.anchor, spacing, always);
    if (!goes[i]) staying.push_back(i);
  }
  // A point that stays away keeps out those whose homes it stands on, and so on.
  std::vector<BoxTree::Item> hopeful;
  for (Index i = 0; i < patch.size(); ++i) {
    if (goes[i]) hopeful.push_back(at_anchor(i));
  }
  const BoxTree homes(hopeful, patch.control);
  while (!staying.empty() && !hopeful.empty()) {
    const Index i = staying.back();
    staying.pop_back();
    overlaps(patch, homes, i, patch.points[i].at, spacing, [&](Index other) {
      if (goes[other]) staying.push_back(other);
      goes[other] = false;
      return false;
    });
  }
  for (const BoxTree::Item& home : hopeful) {
    if (goes[home.id]) patch.points[home.id].at = home.at;
  }
}

}  // namespace spread
