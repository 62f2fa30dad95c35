// A balanced tree of bounding boxes over disks of any mix of sizes.
//
// Boost.Geometry's R-tree hides its nodes. The solver needs them, to prune by the least radius or the
// group below a node, and to refit the tree after a move instead of building it again.
#pragma once

#include <span>
#include <vector>

#include "solver/geometry/vec.hpp"
#include "solver/runtime/buffer.hpp"
#include "solver/runtime/control.hpp"
#include "solver/runtime/parallel.hpp"

namespace spread {

class BoxTree {
 public:
  struct Item {
    Vec at;
    double reach = 0;
    Index id = 0;
  };
  using Node = std::size_t;  // the root is 1, and the children of k are 2k and 2k + 1

  BoxTree() = default;
  explicit BoxTree(std::span<const Item> items, Control control = {}) : items_(items.begin(), items.end()) {
    build(control);
  }
  // Over item(0) to item(count - 1).
  template <class MakeItem>
  static BoxTree over(std::size_t count, const MakeItem& item, Control control) {
    BoxTree tree;
    tree.items_.resize(count);
    for_each_index(count, light_chunk, [&](Index i) { tree.items_[i] = item(i); });
    tree.build(control);
    return tree;
  }

  // In the order of the leaves, so near slots hold near items.
  std::span<const Item> items() const { return items_; }
  std::span<const Item> items(Node node) const;
  const Box& box(Node node) const { return boxes_[node]; }
  std::size_t node_count() const { return boxes_.size(); }
  Node leaf_of(std::size_t slot) const { return leaves_ + ((slot + 1) * leaves_ - 1) / items_.size(); }

  // Calls change(item) on each item, from several threads, and fits the boxes to the result.
  template <class Change>
  void refit(const Change& change) {
    for_each_index(items_.size(), light_chunk, [&](std::size_t slot) { change(items_[slot]); });
    fit_boxes();
  }
  // Moves one item. Its boxes only grow, so searches slow down until the next refit.
  void move(std::size_t slot, Vec to);

  // For each node, value(item) combined over the items below it.
  template <class T, class Value, class Combine>
  std::vector<T> fold(const Value& value, const Combine& combine) const {
    std::vector<T> folded(boxes_.size());
    if (items_.empty()) return folded;
    for_each_index(leaves_, light_chunk / 8, [&](std::size_t leaf) {
      const Node node = leaves_ + leaf;
      const std::size_t begin = first_slot(node);
      T sum = value(items_[begin]);
      for (std::size_t k = begin + 1; k < first_slot(node + 1); ++k) sum = combine(sum, value(items_[k]));
      folded[node] = sum;
    });
    for (Node node = leaves_ - 1; node > 0; --node)
      folded[node] = combine(folded[2 * node], folded[2 * node + 1]);
    return folded;
  }

  // Calls visit(item) below every node that enter(node) accepts. A visit that returns true ends the
  // search, which then returns true too.
  template <class Enter, class Visit>
  bool search(const Enter& enter, const Visit& visit, Node top = 1) const {
    if (items_.empty()) return false;
    for (Node node = top;;) {
      if (enter(node)) {
        if (node < leaves_) {
          node *= 2;
          continue;
        }
        for (std::size_t k = first_slot(node), end = first_slot(node + 1); k < end; ++k) {
          if (visit(items_[k])) return true;
        }
      }
      while (node != top && node % 2 == 1) node /= 2;
      if (node == top) return false;
      ++node;
    }
  }

  // The same, from an item's own leaf outwards: a shrinking range then prunes early.
  template <class Enter, class Visit>
  bool search_from(std::size_t slot, const Enter& enter, const Visit& visit) const {
    Node node = leaf_of(slot);
    if (search(enter, visit, node)) return true;
    for (; node > 1; node /= 2) {
      if (search(enter, visit, node ^ 1)) return true;
    }
    return false;
  }

  // Visits at least the items that reach into the square of half side `reach` about `at`.
  template <class Visit>
  bool search_near(Vec at, double reach, const Visit& visit) const {
    const Box range{at - Vec{reach, reach}, at + Vec{reach, reach}};
    return search([&](Node node) { return boxes_[node].meets(range); }, visit);
  }

  // Visits at least the items whose boxes meet that of the one in the slot, itself included.
  template <class Visit>
  bool search_touching(std::size_t slot, const Visit& visit) const {
    Box range;
    range.add(items_[slot].at, items_[slot].reach);
    return search_from(
        slot, [&](Node node) { return boxes_[node].meets(range); }, visit);
  }

  // The first slot below the node, and the one after its last.
  std::pair<std::size_t, std::size_t> slots(Node node) const;
  std::size_t slot_of(const Item& item) const { return &item - items_.data(); }

 private:
  std::size_t first_slot(Node leaf) const { return ((leaf - leaves_) * items_.size()) >> depth_; }

  void build(Control control);
  void split(Node node, Control control);
  void fit_boxes();

  Buffer<Item> items_;
  Buffer<Box> boxes_;
  std::size_t leaves_ = 1;
  int depth_ = 0;
};

}  // namespace spread
