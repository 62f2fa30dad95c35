#include "solver/hide/shown.hpp"

#include <bit>

namespace spread::hiding {
namespace {

// The widths in one grid differ by no more than this factor, but for those that are next to nothing.
constexpr double width_range = 4;
constexpr double least_width_share = 1e-4;
constexpr double cell_widths = 1.3;
constexpr std::size_t buckets_per_symbol = 2;

}  // namespace

template <class M>
Shown<M>::Shown(const Scene<M>& scene) : scene_(&scene), nodes_(scene.size()) {
  std::vector<double> widths;
  for (Index i = 0; i < scene.size(); ++i) {
    nodes_[i].half_width = scene[i].width / 2;
    nodes_[i].stack = scene[i].stack;
    widths.push_back(scene[i].width);
  }
  std::sort(widths.begin(), widths.end());
  Index buckets = 0;
  for (auto end = widths.end(); end != widths.begin();) {
    const double widest = *(end - 1);
    const bool is_last = widest <= least_width_share * widths.back();
    const auto begin = is_last ? widths.begin() : std::lower_bound(widths.begin(), end, widest / width_range);
    const auto count = static_cast<Index>(std::bit_ceil(buckets_per_symbol * (end - begin)));
    const double cell = cell_widths * (widest > 0 ? widest : widths.back());
    const std::int64_t stride = static_cast<std::int64_t>(std::sqrt(count)) | 1;
    grids_.insert(grids_.begin(),
                  {widest, cell > 0 ? 1 / cell : 1, stride, count / stride, count - 1, buckets});
    buckets += count;
    end = begin;
  }
  heads_.assign(buckets, no_index);
}

template <class M>
Shown<M>::Shown(const Scene<M>& scene, const Places& places) : Shown(scene) {
  for (Index i = 0; i < scene.size(); ++i) {
    if (const std::optional<Vec>& place = places[i]) put(i, *place);
  }
}

template <class M>
Places Shown<M>::places() const {
  Places places(nodes_.size());
  for (Index i = 0; i < nodes_.size(); ++i) {
    if (has(i)) places[i] = at(i);
  }
  return places;
}

template <class M>
void Shown<M>::put(Index i, Vec at) {
  remove(i);
  const Grid& grid = *std::find_if(grids_.begin(), grids_.end(),
                                   [&](const Grid& other) { return other.widest >= (*scene_)[i].width; });
  Node& node = nodes_[i];
  node.at = at;
  node.bucket = grid.bucket_of(grid.cell_of(at.x), grid.cell_of(at.y));
  node.next = heads_[node.bucket];
  heads_[node.bucket] = i;
}

template <class M>
void Shown<M>::remove(Index i) {
  if (!has(i)) return;
  Index* link = &heads_[nodes_[i].bucket];
  while (*link != i) link = &nodes_[*link].next;
  *link = nodes_[i].next;
  nodes_[i].bucket = no_index;
}

template <class M>
std::vector<Index> Shown<M>::overlapping(Vec at, double width) const {
  std::vector<Index> found;
  search(at, width / 2, [&](Index other) {
    if (overlaps(at, width, other)) found.push_back(other);
    return false;
  });
  return found;
}

template class Shown<L2>;
template class Shown<Linf>;

}  // namespace spread::hiding
