// A static tree of boxes in space. Unlike an R-tree it knows the largest symbol below each node, so
// that the search for the tightest pair of unequal symbols stays short.
#pragma once

#include <utility>
#include <vector>

#include "map/earth/space.hpp"
#include "solver/runtime/parallel.hpp"

namespace spread::gis {

// An Item has box(), centre(), weight() and per_leaf.
template <class Item>
class SpaceTree {
 public:
  SpaceTree() = default;
  SpaceTree(std::vector<Item> items, Control control) : items_(std::move(items)) {
    if (items_.empty()) return;
    std::size_t leaves = 1;
    while (leaves * leaf_size < items_.size()) leaves *= 2;
    nodes_.resize(2 * leaves);
    build(whole(), control);
  }

  // Near ones lie together.
  const std::vector<Item>& items() const { return items_; }

  // Visits the items, nearest boxes first, but skips a box if too_far(its squared distance, the
  // greatest weight in it).
  template <class TooFar, class Visit>
  void search(Vec3 at, const TooFar& too_far, const Visit& visit) const {
    if (!items_.empty()) search(whole(), nodes_[1].box.square_distance(at), at, too_far, visit);
  }

 private:
  static constexpr std::size_t leaf_size = Item::per_leaf;

  struct Node {
    Box3 box;
    double weight = 0;
  };

  struct Branch {
    std::size_t node, begin, end;

    bool is_leaf() const { return end - begin <= leaf_size; }
    Branch left() const { return {2 * node, begin, (begin + end) / 2}; }
    Branch right() const { return {2 * node + 1, (begin + end) / 2, end}; }
  };

  Branch whole() const { return {1, 0, items_.size()}; }

  void build(Branch branch, Control control) {
    Node node;
    for (std::size_t i = branch.begin; i < branch.end; ++i) {
      node.box.add(items_[i].box());
      node.weight = std::max(node.weight, items_[i].weight());
    }
    nodes_[branch.node] = node;
    if (branch.is_leaf()) return;

    const auto first = items_.begin();
    std::nth_element(first + branch.begin, first + branch.left().end, first + branch.end,
                     [axis = node.box.longest_axis(), control](const Item& a, const Item& b) {
                       control.check();
                       return a.centre()[axis] < b.centre()[axis];
                     });
    const std::size_t halves_at_once = branch.end - branch.begin > 10'000 ? 1 : 2;
    for_each_index(2, halves_at_once,
                   [&](std::size_t half) { build(half == 0 ? branch.left() : branch.right(), control); });
  }

  template <class TooFar, class Visit>
  void search(Branch branch, double square_distance, Vec3 at, const TooFar& too_far,
              const Visit& visit) const {
    if (too_far(square_distance, nodes_[branch.node].weight)) return;
    if (branch.is_leaf()) {
      for (std::size_t i = branch.begin; i < branch.end; ++i) visit(items_[i]);
      return;
    }
    const double left = nodes_[2 * branch.node].box.square_distance(at);
    const double right = nodes_[2 * branch.node + 1].box.square_distance(at);
    if (left <= right) search(branch.left(), left, at, too_far, visit);
    search(branch.right(), right, at, too_far, visit);
    if (left > right) search(branch.left(), left, at, too_far, visit);
  }

  std::vector<Item> items_;
  std::vector<Node> nodes_;
};

// A point with a size or a reach.
struct Ball {
  static constexpr std::size_t per_leaf = 12;

  Vec3 at;
  double size = 0;
  Index index = 0;

  Box3 box() const { return {at, at}; }
  Vec3 centre() const { return at; }
  double weight() const { return size; }
};

}  // namespace spread::gis
