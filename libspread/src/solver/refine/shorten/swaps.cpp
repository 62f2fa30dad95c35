#include "solver/refine/shorten/swaps.hpp"

#include <bit>

#include "solver/geometry/random.hpp"
#include "solver/runtime/parallel.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

constexpr std::size_t block = 4096;

// The positions stay in the order of a tree, where near seats have near numbers, and the points move
// between them. Partners at every distance in that order untangle the map at every scale.
class Swapper {
 public:
  Swapper(Patch& patch, double alike) : patch_(patch), alike_(alike) {
    std::vector<BoxTree::Item> items;
    for (Index i = 0; i < patch.size(); ++i) {
      if (!patch.points[i].pinned()) items.push_back({patch.points[i].at, 0, i});
    }
    tree_ = BoxTree(items, patch.control);
    for (const auto& item : tree_.items()) seats_.push_back({item.at, patch.points[item.id].home, item.id});
  }

  bool swap_all() {
    double total = 0;
    for (const Seat& seat : seats_) total += square(seat.at - seat.home);
    const double before = total;
    for (int round = 0; round < tuning::swap_rounds && seats_.size() > 1; ++round) {
      const double gain = seats_.size() <= tuning::swap_all_pairs ? swap_all_pairs()
                                                                  : swap_at_random(round) + swap_neighbours();
      total -= gain;
      if (gain <= (seats_.size() <= tuning::swap_all_pairs ? 0 : tuning::least_swap_gain * total)) break;
    }
    for (const Seat& seat : seats_) patch_.points[seat.point].at = seat.at;
    return total < before;
  }

 private:
  struct Seat {
    Vec at;
    Vec home;  // of the point on it
    Index point;
  };

  double try_swap(Seat& a, Seat& b) const {
    const double gain = -2 * dot(a.at - b.at, a.home - b.home);
    if (gain <= 1e-9 * square(a.at - b.at)) return 0;
    const Point& first = patch_.points[a.point];
    const Point& second = patch_.points[b.point];
    if (first.size > alike_ * second.size || second.size > alike_ * first.size) return 0;
    if (!patch_.metric.within(b.at - a.home, first.radius) ||
        !patch_.metric.within(a.at - b.home, second.radius))
      return 0;
    if (!patch_.on_ground(first, b.at) || !patch_.on_ground(second, a.at)) return 0;
    std::swap(a.home, b.home);
    std::swap(a.point, b.point);
    return gain;
  }

  double swap_all_pairs() {
    double gain = 0;
    for (std::size_t a = 0; a < seats_.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) gain += try_swap(seats_[a], seats_[b]);
    }
    return gain;
  }

  // Pairs each seat with the one whose number differs by a mask, so that no seat is in two pairs.
  double swap_at_random(int round) {
    Random random(round);
    double gain = 0;
    const int bits = std::bit_width(seats_.size() - 1);
    for (int sweep = 0; sweep < tuning::swap_sweeps * bits; ++sweep) {
      patch_.control.check();
      const std::size_t top = std::size_t{1} << (sweep % bits);
      const std::size_t mask = top | (random.next() & (top - 1));
      gain += sum_chunks(std::bit_ceil(seats_.size()) / 2, block, [&](std::size_t begin, std::size_t end) {
        double sum = 0;
        for (std::size_t pair = begin; pair < end; ++pair) {
          const std::size_t a = ((pair & ~(top - 1)) << 1) | (pair & (top - 1));
          if ((a ^ mask) < seats_.size()) sum += try_swap(seats_[a], seats_[a ^ mask]);
        }
        return sum;
      });
    }
    return gain;
  }

  // Seats on either side of a split in the tree are near, though their numbers are not.
  double swap_neighbours() {
    if (near_leaves_.empty()) list_near_leaves();
    double gain = 0;
    for (const auto& [first, second] : near_leaves_) {
      patch_.control.check();
      for (const auto& a : tree_.items(first)) {
        for (const auto& b : tree_.items(second))
          gain += try_swap(seats_[tree_.slot_of(a)], seats_[tree_.slot_of(b)]);
      }
    }
    return gain;
  }

  void list_near_leaves() {
    const BoxTree::Node first_leaf = tree_.node_count() / 2;
    for (BoxTree::Node leaf = first_leaf; leaf < tree_.node_count(); ++leaf) {
      Box range = tree_.box(leaf);
      const double margin = 0.7 * Linf::norm(range.extent());
      range.add(tree_.box(leaf).low, margin);
      range.add(tree_.box(leaf).high, margin);
      int found = 0;
      const auto enter = [&](BoxTree::Node node) {
        if (found > 16 || !tree_.box(node).meets(range)) return false;
        if (node >= leaf) near_leaves_.emplace_back(leaf, node);
        found += node >= first_leaf ? 1 : 0;
        return node < first_leaf;
      };
      tree_.search_from(tree_.slot_of(tree_.items(leaf)[0]), enter, [](const auto&) { return false; });
    }
  }

  Patch& patch_;
  double alike_;
  BoxTree tree_;
  std::vector<Seat> seats_;
  std::vector<std::pair<BoxTree::Node, BoxTree::Node>> near_leaves_;
};

}  // namespace

bool swap_towards_home(Patch& patch, double alike) { return Swapper(patch, alike).swap_all(); }

}  // namespace spread
