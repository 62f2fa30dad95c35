#include "solver/geometry/box_tree.hpp"

#include <bit>

namespace spread {
namespace {

constexpr std::size_t leaf_size = 8;
constexpr std::size_t worth_a_task = 4096;

}  // namespace

void BoxTree::build(Control control) {
  while (items_.size() > leaf_size * leaves_) {
    leaves_ *= 2;
    ++depth_;
  }
  boxes_.resize(2 * leaves_);
  split(1, control);
  fit_boxes();
}

std::pair<std::size_t, std::size_t> BoxTree::slots(Node node) const {
  const int below = depth_ + 1 - static_cast<int>(std::bit_width(node));
  return {first_slot(node << below), first_slot((node + 1) << below)};
}

std::span<const BoxTree::Item> BoxTree::items(Node node) const {
  const auto [begin, end] = slots(node);
  return {items_.data() + begin, end - begin};
}

void BoxTree::split(Node node, Control control) {
  if (node >= leaves_) return;
  const auto [begin, end] = slots(node);
  // A sample tells the longer side well enough.
  Box box;
  for (std::size_t k = begin; k < end; k += (end - begin) / 32 + 1) box.add(items_[k].at);
  const double Vec::*axis = box.extent().x >= box.extent().y ? &Vec::x : &Vec::y;
  Item* const first = items_.data();
  std::nth_element(first + begin, first + slots(2 * node).second, first + end,
                   [axis](const Item& a, const Item& b) { return a.at.*axis < b.at.*axis; });
  const bool large = end - begin > worth_a_task;
  if (large) control.check();
  for_each_index(2, large ? 1 : 2, [&](std::size_t half) { split(2 * node + half, control); });
}

void BoxTree::fit_boxes() {
  for_each_index(leaves_, worth_a_task, [&](std::size_t k) {
    Box box;
    for (const Item& item : items(leaves_ + k)) box.add(item.at, item.reach);
    boxes_[leaves_ + k] = box;
  });
  if (items_.empty()) return;
  for (Node node = leaves_ - 1; node > 0; --node) {
    boxes_[node] = boxes_[2 * node];
    boxes_[node].add(boxes_[2 * node + 1].low);
    boxes_[node].add(boxes_[2 * node + 1].high);
  }
}

void BoxTree::move(std::size_t slot, Vec to) {
  items_[slot].at = to;
  for (Node node = leaf_of(slot); node > 0; node /= 2) boxes_[node].add(to, items_[slot].reach);
}

}  // namespace spread
