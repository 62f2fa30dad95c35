#include "solver/refine/contacts.hpp"

#include "solver/runtime/parallel.hpp"

namespace spread {

namespace {

// Pinned points on one spot are a single obstacle, as large as the largest of them.
template <class M>
std::vector<BoxTree::Item> distinct_points(const Patch<M>& patch) {
  std::vector<BoxTree::Item> items;
  for (Index i = 0; i < patch.size(); ++i) items.push_back({patch.points[i].at, patch.points[i].size, i});
  const auto pinned = std::partition(items.begin(), items.end(),
                                     [&](const auto& item) { return !patch.points[item.id].pinned(); });
  std::sort(pinned, items.end(), [](const auto& a, const auto& b) {
    return std::tie(a.at.x, a.at.y, b.reach, a.id) < std::tie(b.at.x, b.at.y, a.reach, b.id);
  });
  items.erase(std::unique(pinned, items.end(), [](const auto& a, const auto& b) { return a.at == b.at; }),
              items.end());
  return items;
}

}  // namespace

template <class M>
Contacts<M>::Contacts(const Patch<M>& patch) : patch_(patch), tree_(distinct_points(patch), patch.control) {
  for (const BoxTree::Item& item : tree_.items()) {
    if (patch.points[item.id].pinned()) continue;
    movers_.push_back(item.id);
    built_at_.push_back(item.at);
  }
  std::vector<Index> number(patch.size(), no_index);
  for (Index k = 0; k < movers_.size(); ++k) number[movers_[k]] = k;
  tree_.refit([&](BoxTree::Item& item) {
    item.id = number[item.id] != no_index ? number[item.id] : item.id + movers_.size();
  });
  blocks_.resize(movers_.size() / block_size + 1);
}

template <class M>
double Contacts<M>::drift(const Layout& at, double spacing) const {
  if (spacing > spacing_ || listed_at_.size() != at.size()) return infinity;
  double furthest = 0;
  for (std::size_t i = 0; i < at.size(); ++i) furthest = std::max(furthest, square(at[i] - listed_at_[i]));
  return furthest > 0 ? std::sqrt(furthest) / skin_ : 0;
}

template <class M>
bool Contacts<M>::list(const Layout& at, double spacing, double skin) {
  const Index count = movers_.size();
  spacing_ = spacing;
  skin_ = skin;
  tree_.refit([&](BoxTree::Item& item) {
    const bool moves = item.id < count;
    if (moves) item.at = at[item.id];
    item.reach =
        0.5 * spacing * patch_.points[moves ? movers_[item.id] : item.id - count].size + (moves ? skin : 0);
  });
  // Points that are far from where the tree was built stretch its boxes.
  double stretch = 0;
  for (Index i = 0; i < count; ++i) stretch += square(at[i] - built_at_[i]);
  if (stretch > 10 * skin * skin * count) {
    tree_ = BoxTree(tree_.items(), patch_.control);
    built_at_ = at;
  }
  std::vector<Index> slot(count);
  for (const BoxTree::Item& item : tree_.items()) {
    if (item.id < count) slot[item.id] = tree_.slot_of(item);
  }

  std::atomic<bool> piled = false;
  for_chunks(count, block_size, [&](Index begin, Index end) {
    Block& block = blocks_[begin / block_size];
    block.inside.clear();
    block.across.clear();
    block.pinned.clear();
    std::size_t allowance = 48 * (end - begin) + 4 * patch_.size();
    for (Index i = begin; i < end && !piled; ++i) {
      patch_.control.check();
      const BoxTree::Item& self = tree_.items()[slot[i]];
      const double size = patch_.points[movers_[i]].size;
      const bool too_many = tree_.search_touching(slot[i], [&](const BoxTree::Item& other) {
        const Index j = other.id;
        if ((j >= begin && j <= i) || !M::within(other.at - self.at, other.reach + self.reach)) return false;
        const double mean = 0.5 * (size + patch_.points[j < count ? movers_[j] : j - count].size);
        auto& pairs = j >= count ? block.pinned : j >= begin && j < end ? block.inside : block.across;
        pairs.push_back({i, j < count ? j : j - count, mean});
        return --allowance == 0;
      });
      if (too_many) piled = true;
    }
  });
  listed_at_ = piled ? Layout() : at;
  return !piled;
}

template class Contacts<L2>;
template class Contacts<Linf>;

}  // namespace spread
