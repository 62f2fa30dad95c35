#include "solver/refine/groups.hpp"

#include "solver/geometry/pool.hpp"
#include "solver/runtime/parallel.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

using Link = std::pair<Index, Index>;

// For each of `count` sets, the first of those that it is linked with.
std::vector<Index> join(std::size_t count, const std::vector<Link>& links) {
  std::vector<Index> into(count);
  std::iota(into.begin(), into.end(), 0);
  const auto first_of = [&](Index set) {
    while (into[set] != set) {
      into[set] = into[into[set]];
      set = into[set];
    }
    return set;
  };
  for (const auto& [a, b] : links) {
    const auto [first, second] = std::minmax({first_of(a), first_of(b)});
    into[second] = first;
  }
  for (Index& set : into) set = into[set];
  return into;
}

// The radius of a round crowd, from the sum of its squared sizes.
double crowd_radius(double area, double spacing) { return tuning::crowd_radius * spacing * std::sqrt(area); }

// For each node, the label of all that is below it, or no_index where they differ.
std::vector<Index> node_labels(const BoxTree& tree, const std::vector<Index>& label) {
  return tree.fold<Index>([&](const BoxTree::Item& item) { return label[item.id]; },
                          [](Index a, Index b) { return a == b ? a : no_index; });
}

// Joins each set of stacks with whatever lies in the round area that it will fill.
bool join_covered(const Patch& layer, const Partition& stacks, const BoxTree& tree, double spacing,
                  std::vector<Index>& label) {
  const Partition sets(label);
  const std::vector<Index> below = node_labels(tree, label);
  const std::vector<Link> links = collect<Link>(sets.size(), 1024, [&](Index set, std::vector<Link>& out) {
    if (sets[set].size() < 3) return;
    layer.control.check();
    double area = 0;
    Vec centre;
    const Vec base = layer.points[stacks[sets[set][0]][0]].anchor;
    for (const Index stack : sets[set]) {
      const Point& point = layer.points[stacks[stack][0]];
      const double weight = point.size * point.size * stacks[stack].size();
      area += weight;
      centre += weight * (point.anchor - base);
    }
    if (area == 0) return;
    centre = base + (1 / area) * centre;
    double reach = 0;
    for (const Index stack : sets[set]) {
      const Point& point = layer.points[stacks[stack][0]];
      reach =
          std::max(reach, layer.metric.norm(point.home - centre) + point.radius + spacing * point.size / 2);
    }
    reach = std::min(reach, tuning::crowd_margin * crowd_radius(area, spacing));
    tree.search(
        [&](BoxTree::Node node) {
          return below[node] != set && layer.metric.within(tree.box(node).offset(centre), reach);
        },
        [&](const BoxTree::Item& item) {
          if (label[item.id] != set && layer.metric.within(item.at - centre, reach + item.reach))
            out.emplace_back(set, label[item.id]);
          return false;
        });
  });
  const std::vector<Index> into = join(sets.size(), links);
  for (Index& set : label) set = into[set];
  return !links.empty();
}

// For each point that ran into a pinned one, adds links to the others within `symbols` of it.
void link_pinned_near(const Patch& layer, double spacing, double symbols, std::vector<Link>& links) {
  std::vector<Index> movers;
  for (const auto& [a, b] : links) {
    if (layer.points[b].pinned()) movers.push_back(a);
  }
  if (movers.empty()) return;
  Pool pool(layer.symbol_tree(spacing), layer.metric);
  for (const Index i : movers) {
    layer.control.check();
    const Point& point = layer.points[i];
    const double symbol = spacing * point.size;
    const auto in_reach = [&](Index other) {
      const Point& pin = layer.points[other];
      return pin.pinned() &&
             layer.metric.within(pin.at - point.home, point.radius + spacing * mean_size(point, pin));
    };
    pool.take(point.at, symbols * symbol, in_reach, [&](const BoxTree::Item& pin) {
      links.emplace_back(i, pin.id);
      return false;
    });
  }
}

}  // namespace

Groups::Groups(const Patch& layer, const Partition& stacks, double spacing)
    : layer_(layer), label_(layer.size()) {
  const auto crowd = [&](Index k) {
    const Point& point = layer.points[stacks[k][0]];
    const double symbol = spacing * point.size;
    const double opening =
        crowd_radius(stacks[k].size(), symbol) - crowd_radius(1, symbol) + tuning::symbol_margin * symbol;
    return BoxTree::Item{point.anchor, symbol / 2 + std::min(opening, point.radius), k};
  };
  Pool pool(BoxTree::over(stacks.size(), crowd, layer.control), layer_.metric);
  std::vector<Index> of_stack = label_touching(pool, layer.control);
  for (int round = 0;
       round < tuning::foresight_rounds && join_covered(layer, stacks, pool.tree(), spacing, of_stack);)
    ++round;
  for_each_index(stacks.size(), 4096, [&](std::size_t k) {
    for (const Index i : stacks[k]) label_[i] = of_stack[k];
  });
  members_ = Partition(label_);
}

Groups::Merge Groups::merge_clashing(const std::vector<Index>& changed, double spacing, double foresight,
                                     const std::vector<Index>& spared) {
  const double least = spacing * (1 - tolerance);
  if (positions_.items().empty()) {
    positions_ = layer_.symbol_tree(least);
  } else {
    positions_.refit([&](BoxTree::Item& item) {
      const Point& point = layer_.points[item.id];
      item = {point.at, 0.5 * least * point.size, item.id};
    });
  }
  std::vector<bool> is_changed(members_.size());
  for (const Index group : changed) is_changed[group] = true;
  const std::vector<Index> below = node_labels(positions_, label_);

  const auto items = positions_.items();
  std::vector<Link> links = collect<Link>(items.size(), 2048, [&](std::size_t slot, std::vector<Link>& out) {
    const BoxTree::Item& self = items[slot];
    const Index group = label_[self.id];
    if (!is_changed[group]) return;
    layer_.control.check();
    Box range;
    range.add(self.at, self.reach);
    const std::size_t before = out.size();
    positions_.search_from(
        slot, [&](BoxTree::Node node) { return positions_.box(node).meets(range) && below[node] != group; },
        [&](const BoxTree::Item& other) {
          const double need = self.reach + other.reach;
          if (!layer_.metric.within(other.at - self.at, need) || need == 0 || label_[other.id] == group)
            return false;
          if (!layer_.points[self.id].pinned() || !layer_.points[other.id].pinned())
            out.emplace_back(self.id, other.id);
          return out.size() > before + 8;  // any more are found in the next round
        });
  });

  std::erase_if(links, [&](Link link) {
    return std::binary_search(spared.begin(), spared.end(), label_[link.second]);
  });

  Merge merge;
  if (links.empty()) return merge;
  for (const auto& [a, b] : links) merge.clashes.insert(merge.clashes.end(), {a, b});
  if (foresight > 0) link_pinned_near(layer_, spacing, foresight, links);
  for (auto& [a, b] : links) {
    a = label_[a];
    b = label_[b];
  }
  merge.into = join(members_.size(), links);
  for (Index& group : label_) group = merge.into[group];
  members_ = Partition(label_);
  return merge;
}

}  // namespace spread
