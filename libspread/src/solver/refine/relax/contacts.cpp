#include "solver/refine/relax/contacts.hpp"

#include <tuple>

namespace spread {
namespace {

constexpr std::size_t leaves_in_a_block = 128;

// Pinned points on one spot are a single obstacle, as large as the largest of them.
void drop_covered(const Patch& patch, std::vector<BoxTree::Item>& pinned) {
  const auto key = [&](const auto& item) {
    return std::tuple(item.at.x, item.at.y, -patch.points[item.id].size, item.id);
  };
  std::sort(pinned.begin(), pinned.end(), [&](const auto& a, const auto& b) { return key(a) < key(b); });
  const auto same = [](const auto& a, const auto& b) { return a.at == b.at; };
  pinned.erase(std::unique(pinned.begin(), pinned.end(), same), pinned.end());
}

// The shortest way from one box to the other, without its signs.
Vec between(const Box& a, const Box& b) {
  return {std::max(std::max(a.low.x - b.high.x, b.low.x - a.high.x), 0.0),
          std::max(std::max(a.low.y - b.high.y, b.low.y - a.high.y), 0.0)};
}

}  // namespace

Contacts::Contacts(const Patch& patch, const Layout& layout) : patch_(&patch) {
  std::vector<BoxTree::Item> moving;
  std::vector<BoxTree::Item> pinned;
  moving.reserve(patch.size());
  for (Index i = 0; i < patch.size(); ++i)
    (patch.points[i].pinned() ? pinned : moving).push_back({layout[i], 0, i});
  drop_covered(patch, pinned);
  for (const auto& [side, items] : {std::pair(&moving_, &moving), std::pair(&pinned_, &pinned)}) {
    side->tree = BoxTree(*items, patch.control);
    side->of_slot.reserve(items->size());
    for (const BoxTree::Item& item : side->tree.items())
      side->of_slot.push_back({0, patch.points[item.id].size / 2});
  }
  fold_reaches(pinned_);
  movers_.reserve(moving.size());
  for (const BoxTree::Item& item : moving_.tree.items()) movers_.push_back(item.id);
  blocks_.resize(std::max<std::size_t>(1, moving_.tree.node_count() / 2 / leaves_in_a_block));
  for (std::size_t k = 0; k < blocks_.size(); ++k)
    std::tie(blocks_[k].begin, blocks_[k].end) = moving_.tree.slots(blocks_.size() + k);
}

void Contacts::fold_reaches(Side& side) {
  side.of_node = side.tree.fold<Reach>(
      [&](const BoxTree::Item& item) { return side.of_slot[side.tree.slot_of(item)]; },
      [](Reach a, Reach b) {
        return Reach{std::max(a.spacing, b.spacing), std::max(a.half_size, b.half_size)};
      });
}

// A leaf at a time: one search of the tree finds the candidates for all its points.
template <class M>
bool Contacts::list_block(std::size_t number, double skin) {
  Block& block = blocks_[number];
  const std::array lists{&block.inside, &block.across, &block.pinned};
  for (Buffer<Pair>* pairs : lists) pairs->clear();
  const auto near = [skin](Vec offset, Reach a, Reach b) {
    const double size = a.half_size + b.half_size;
    return size > 0 && M::within(offset, std::max(a.spacing, b.spacing) * size + skin);
  };
  const BoxTree& tree = moving_.tree;
  const std::size_t leaves = tree.node_count() / 2 / blocks_.size();
  const std::size_t allowance = 48 * std::size_t{block.end - block.begin} + 4 * patch_->size();
  std::array<std::vector<Candidate>, 3> candidates;
  for (BoxTree::Node leaf = (blocks_.size() + number) * leaves, last = leaf + leaves; leaf < last; ++leaf) {
    patch_->control.check();
    const Box box = tree.box(leaf);
    const Reach reach = moving_.of_node[leaf];
    const std::pair slots = tree.slots(leaf);
    for (const Side* side : {&moving_, &pinned_}) {
      side->tree.search(
          [&](BoxTree::Node node) {
            return near(between(box, side->tree.box(node)), reach, side->of_node[node]);
          },
          [&](const BoxTree::Item& item) {
            const Index slot = side->tree.slot_of(item);
            const int list = side == &pinned_ ? 2 : slot < block.begin || slot >= block.end ? 1 : 0;
            if ((list > 0 || slot > slots.first) && near(box.offset(item.at), reach, side->of_slot[slot]))
              candidates[list].push_back({item.at, side->of_slot[slot], list == 2 ? item.id : slot});
            return false;
          });
    }
    for (std::size_t list = 0; list < lists.size(); ++list) {
      if (candidates[list].empty()) continue;
      Buffer<Pair>& pairs = *lists[list];
      std::size_t count = pairs.size();
      pairs.resize(count + (slots.second - slots.first) * candidates[list].size());
      for (Index i = slots.first; i < slots.second; ++i) {
        const Candidate self{tree.items()[i].at, moving_.of_slot[i], list == 0 ? i + 1 : 0};
        for (const Candidate& other : candidates[list]) {
          pairs[count] = {i, other.id, self.reach.half_size + other.reach.half_size};
          count += static_cast<int>(other.id >= self.id) &
                   static_cast<int>(near(other.at - self.at, self.reach, other.reach));
        }
      }
      pairs.resize(count);
      candidates[list].clear();
      if (count > allowance) return false;
    }
  }
  return true;
}

bool Contacts::list(const Layout& at, const std::vector<double>& spacing, double skin) {
  if (movers_.empty()) return true;
  moving_.tree.refit([&](BoxTree::Item& item) {
    const std::size_t slot = moving_.tree.slot_of(item);
    item.at = at[slot];
    moving_.of_slot[slot].spacing = spacing[slot];
  });
  fold_reaches(moving_);
  std::atomic<bool> piled = false;
  for_each_index(blocks_.size(), 1, [&](std::size_t k) {
    if (piled || !(patch_->metric.round ? list_block<L2>(k, skin) : list_block<Linf>(k, skin))) piled = true;
  });
  return !piled;
}

}  // namespace spread
