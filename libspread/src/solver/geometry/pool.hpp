// Disks that can each be taken once, so that a search over an implicit graph never meets one twice.
#pragma once

#include <functional>
#include <vector>

#include "solver/geometry/box_tree.hpp"

namespace spread {

template <class M>
class Pool {
 public:
  explicit Pool(BoxTree tree, M metric = {})
      : metric_(metric),
        tree_(std::move(tree)),
        left_(tree_.fold<Index>([](const BoxTree::Item&) { return Index{1}; }, std::plus<>())),
        taken_(tree_.items().size()) {}

  M metric() const { return metric_; }
  const BoxTree& tree() const { return tree_; }
  bool holds(std::size_t slot) const { return !taken_[slot]; }

  // Takes the disks that touch the given one and that wanted(id) accepts, until took(item) returns true.
  template <class Wanted, class Took>
  bool take(Vec at, double reach, const Wanted& wanted, const Took& took) {
    return tree_.search(
        [&](BoxTree::Node node) {
          return left_[node] > 0 && metric_.within(tree_.box(node).offset(at), reach);
        },
        [&](const BoxTree::Item& item) {
          const std::size_t slot = tree_.slot_of(item);
          if (taken_[slot] || !metric_.within(item.at - at, reach + item.reach) || !wanted(item.id))
            return false;
          remove(slot);
          return took(item);
        });
  }

  void remove(std::size_t slot) {
    taken_[slot] = true;
    for (BoxTree::Node node = tree_.leaf_of(slot); node > 0; node /= 2) --left_[node];
  }

 private:
  M metric_;
  BoxTree tree_;
  std::vector<Index> left_;
  std::vector<bool> taken_;
};

// Numbers the connected sets of touching disks from 0, and gives each id its number. Ids are 0 to n - 1.
template <class M>
std::vector<Index> label_touching(Pool<M>& pool, Control control) {
  const auto items = pool.tree().items();
  std::vector<Index> label(items.size());
  // Most disks of a large layer touch no other, and that much can be found out in parallel.
  std::vector<char> touches(items.size());
  for_each_index(items.size(), 2048, [&](std::size_t slot) {
    control.check();
    touches[slot] = pool.tree().search_touching(slot, [&](const BoxTree::Item& other) {
      return &other != &items[slot] &&
             pool.metric().within(other.at - items[slot].at, other.reach + items[slot].reach);
    });
  });
  std::vector<const BoxTree::Item*> open;
  Index count = 0;
  for (std::size_t slot = 0; slot < items.size(); ++slot) {
    if (!pool.holds(slot)) continue;
    if (!touches[slot]) {
      label[items[slot].id] = count++;
      continue;
    }
    pool.remove(slot);
    open.push_back(&items[slot]);
    while (!open.empty()) {
      control.check();
      const BoxTree::Item& item = *open.back();
      open.pop_back();
      label[item.id] = count;
      pool.take(
          item.at, item.reach, [](Index) { return true; },
          [&](const BoxTree::Item& other) {
            open.push_back(&other);
            return false;
          });
    }
    ++count;
  }
  return label;
}

}  // namespace spread
