#include "solver/geometry/box_tree.hpp"

#include <array>
#include <bit>

#include "solver/geometry/random.hpp"

namespace spread {
namespace {

constexpr std::size_t leaf_size = 8;
constexpr std::size_t worth_a_task = 4096;

// Moves the items that are `before` to the front, without a branch that would be a coin toss.
template <class Before>
BoxTree::Item* partition(BoxTree::Item* begin, BoxTree::Item* end, const Before& before) {
  BoxTree::Item* border = begin;
  for (; begin != end; ++begin) {
    const bool goes = before(*begin);
    std::swap(*begin, *border);
    border += goes;
  }
  return border;
}

// As std::nth_element, which takes three times as long.
void select(BoxTree::Item* begin, BoxTree::Item* nth, BoxTree::Item* end, const double Vec::*axis) {
  Random random(end - begin);
  while (begin < nth && nth < end) {
    const auto sample = [&] { return begin[((random.next() >> 32) * (end - begin)) >> 32].at.*axis; };
    const std::array drawn{sample(), sample(), sample()};
    const double pivot = std::clamp(drawn[0], std::min(drawn[1], drawn[2]), std::max(drawn[1], drawn[2]));
    BoxTree::Item* border = partition(begin, end, [=](const auto& item) { return item.at.*axis < pivot; });
    if (border == begin) {
      border = partition(begin, end, [=](const auto& item) { return !(item.at.*axis > pivot); });
      if (border >= nth) return;
    }
    (border <= nth ? begin : end) = border;
  }
}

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
  select(first + begin, first + slots(2 * node).second, first + end, axis);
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
