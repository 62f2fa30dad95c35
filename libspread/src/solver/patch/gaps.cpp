#include "solver/patch/gaps.hpp"

#include "solver/runtime/parallel.hpp"

namespace spread {
namespace {

constexpr std::size_t gap_chunk = 2048;

class GapFinder {
 public:
  GapFinder(const Patch& patch, bool by_size) : metric_(patch.metric), tree_(patch.symbol_tree(0)) {
    half_.resize(patch.size());
    for_each_index(patch.size(), light_chunk, [&](std::size_t slot) {
      half_[slot] = by_size ? 0.5 * patch.points[point_in(slot)].size : 0.5;
    });
    largest_half_ = tree_.fold<double>([&](const BoxTree::Item& item) { return half_[tree_.slot_of(item)]; },
                                       [](double a, double b) { return std::max(a, b); });
  }

  Index point_in(std::size_t slot) const { return tree_.items()[slot].id; }

  // The gap of the point in this slot, or `limit` if that is less.
  double gap(std::size_t slot, double limit) const {
    const Vec at = tree_.items()[slot].at;
    const auto may_be_nearer = [&](Vec offset, double other_half) {
      const double need = half_[slot] + other_half;
      return need > 0 && metric_.within(offset, limit * need);
    };
    tree_.search_from(
        slot,
        [&](BoxTree::Node node) { return may_be_nearer(tree_.box(node).offset(at), largest_half_[node]); },
        [&](const BoxTree::Item& item) {
          const std::size_t other = tree_.slot_of(item);
          if (other != slot && may_be_nearer(item.at - at, half_[other])) {
            limit = std::min(limit, metric_.norm(item.at - at) / (half_[slot] + half_[other]));
          }
          return limit == 0;
        });
    return limit;
  }

 private:
  AnyMetric metric_;
  BoxTree tree_;
  Buffer<double> half_;
  std::vector<double> largest_half_;
};

}  // namespace

std::vector<double> gaps(const Patch& patch, bool by_size) {
  const GapFinder finder(patch, by_size);
  std::vector<double> result;
  reserve_large(result, patch.size());
  result.resize(patch.size());
  for_each_index(patch.size(), gap_chunk, [&](std::size_t slot) {
    patch.control.check();
    result[finder.point_in(slot)] = finder.gap(slot, infinity);
  });
  return result;
}

double least_gap(const Patch& patch, bool by_size) {
  const GapFinder finder(patch, by_size);
  std::vector<double> least(patch.size() / gap_chunk + 1, infinity);
  for_each_index(patch.size(), gap_chunk, [&](std::size_t slot) {
    patch.control.check();
    double& so_far = least[slot / gap_chunk];
    if (so_far > 0 && !patch.points[finder.point_in(slot)].pinned()) so_far = finder.gap(slot, so_far);
  });
  return *std::min_element(least.begin(), least.end());
}

double least_gap(const Patch& patch, const std::vector<double>& gaps) {
  double least = infinity;
  for (std::size_t i = 0; i < patch.size(); ++i) {
    if (!patch.points[i].pinned()) least = std::min(least, gaps[i]);
  }
  return least;
}

std::vector<Index> movers_below(const Patch& patch, double spacing) {
  const GapFinder finder(patch, true);
  std::vector<Index> below = collect<Index>(patch.size(), gap_chunk, [&](std::size_t slot, auto& out) {
    patch.control.check();
    const Index i = finder.point_in(slot);
    if (!patch.points[i].pinned() && finder.gap(slot, spacing) < spacing) out.push_back(i);
  });
  std::sort(below.begin(), below.end());
  return below;
}

}  // namespace spread
