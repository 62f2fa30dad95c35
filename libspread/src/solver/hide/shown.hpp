// The symbols that are shown, in grids that follow every change. A BoxTree cannot take new items.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/hide/scene.hpp"

namespace spread::hiding {

template <class M>
class Shown {
 public:
  explicit Shown(const Scene<M>& scene);
  Shown(const Scene<M>& scene, const Places& places);

  const Scene<M>& scene() const { return *scene_; }
  bool has(Index i) const { return nodes_[i].bucket != no_index; }
  Vec at(Index i) const { return nodes_[i].at; }
  double half_width(Index i) const { return nodes_[i].half_width; }
  Index stack(Index i) const { return nodes_[i].stack; }
  Places places() const;

  // Shows the symbol there, wherever it was.
  void put(Index i, Vec at);
  bool put_if_free(Index i, Vec at) {
    const bool free = is_free(at, 2 * half_width(i), [i](Index other) { return other != i; });
    if (free) put(i, at);
    return free;
  }
  void remove(Index i);
  // Puts these symbols at earlier(i), or hides them if that is nothing, and so too whoever is then in the
  // way. If the earlier positions leave each other room, each symbol that has one ends up shown.
  template <class Earlier>
  void fall_back(std::vector<Index> symbols, const Earlier& earlier) {
    for (const Index i : symbols) remove(i);
    while (!symbols.empty()) {
      const Index i = symbols.back();
      symbols.pop_back();
      const std::optional<Vec> to = earlier(i);
      const auto is_back = [&](Index other) { return earlier(other) == at(other); };
      if (!to || !is_free(*to, 2 * half_width(i), is_back)) continue;
      for (const Index other : overlapping(*to, 2 * half_width(i))) {
        remove(other);
        symbols.push_back(other);
      }
      put(i, *to);
    }
  }

  // Calls visit(i) for at least the symbols that come within `reach` of the position, until one returns true.
  // With no `share` of their widths counted, it is their centres that come so near.
  template <class Visit>
  bool search(Vec at, double reach, const Visit& visit, double share = 0.5) const {
    for (const Grid& grid : grids_) {
      const double range = reach + share * grid.widest;
      const std::int64_t left = grid.cell_of(at.x - range);
      const std::int64_t bottom = grid.cell_of(at.y - range);
      std::int64_t columns = grid.cell_of(at.x + range) - left + 1;
      std::int64_t rows = grid.cell_of(at.y + range) - bottom + 1;
      if (columns > grid.stride || rows > grid.rows) {
        columns = grid.mask + std::int64_t{1};
        rows = 1;
      }
      for (std::int64_t row = bottom; row < bottom + rows; ++row) {
        for (std::int64_t column = left; column < left + columns; ++column) {
          for (Index i = heads_[grid.bucket_of(column, row)]; i != no_index; i = nodes_[i].next) {
            if (visit(i)) return true;
          }
        }
      }
    }
    return false;
  }

  // Whether a symbol of this width at this position would overlap the shown symbol `other`.
  bool overlaps(Vec at, double width, Index other) const {
    const double need = (width / 2 + half_width(other)) * (1 - tolerance / 2);
    return M::within(nodes_[other].at - at, need) && need > 0;
  }
  // Whether it would overlap none of the symbols that `counts`.
  template <class Counts>
  bool is_free(Vec at, double width, const Counts& counts) const {
    return !search(at, width / 2, [&](Index other) { return overlaps(at, width, other) && counts(other); });
  }
  bool is_free(Vec at, double width) const {
    return is_free(at, width, [](Index) { return true; });
  }
  std::vector<Index> overlapping(Vec at, double width) const;

 private:
  // For symbols of like widths. Its cells wrap around a fixed number of buckets, so that memory follows
  // the number of symbols and not their extent.
  struct Grid {
    double widest = 0;
    double cells_per_unit = 0;
    std::int64_t stride = 0;  // no two cells within this many columns and `rows` rows share a bucket
    std::int64_t rows = 0;
    Index mask = 0;
    Index first_bucket = 0;

    std::int64_t cell_of(double coordinate) const {
      constexpr double limit = 0x1p60;
      const double cell = std::clamp(coordinate * cells_per_unit, -limit, limit);
      const auto whole = static_cast<std::int64_t>(cell);
      return whole - (cell < static_cast<double>(whole) ? 1 : 0);
    }
    Index bucket_of(std::uint64_t column, std::uint64_t row) const {
      return first_bucket + ((column + row * stride) & mask);
    }
  };
  struct Node {
    Vec at;
    double half_width = 0;
    Index stack = 0;
    Index next = no_index;
    Index bucket = no_index;
  };

  const Scene<M>* scene_;
  std::vector<Grid> grids_;  // the narrowest symbols first
  std::vector<Index> heads_;
  std::vector<Node> nodes_;
};

}  // namespace spread::hiding
