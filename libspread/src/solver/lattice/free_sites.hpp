// Walks the free sites of a disk, nearest first.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "solver/lattice/lattice.hpp"

namespace spread {

// `count` equal disks, in lattice units.
struct Demand {
  Vec centre;
  double radius = 0;
  Index count = 1;
};

// How far a position is on the permitted side for a demand, in lattice units. Empty: no terrain.
using Ground = std::function<double(Index demand, Vec at)>;

// Each row has a cursor that runs left and one that runs right, and a heap holds them all.
template <class M>
class FreeSites {
 public:
  FreeSites(const std::vector<Demand>& demands, const Ground& ground, const TakenSites& taken)
      : demands_(demands), ground_(ground), taken_(taken) {}

  // Asked again for the same demand, it goes on from where it was, which keeps stacks cheap.
  std::optional<Site> nearest(Index demand) {
    if (demand != current_) restart(demand);
    for (open_rows(); !heap_.empty(); open_rows()) {
      const Cursor cursor = heap_.front();
      Site site = cursor.site;
      const auto [before, after] = taken_.free_around(site);
      if (before != after) {
        site.column = cursor.step < 0 ? before : after;
      } else {
        const double clearance = ground_ ? ground_(current_, position<M>(site)) : 0;
        if (clearance >= 0) return site;
        site.column += cursor.step * static_cast<std::int64_t>(std::ceil(std::min(-clearance, 1e9)));
      }
      if (!std::exchange(is_heap_, true)) std::make_heap(heap_.begin(), heap_.end());
      std::pop_heap(heap_.begin(), heap_.end());
      heap_.pop_back();
      push(site, cursor.step);
    }
    return std::nullopt;
  }

 private:
  struct Cursor {
    double travel;  // squared and Euclidean, so that blocks of squares grow round too
    Site site;
    int step;
    bool operator<(const Cursor& other) const { return travel > other.travel; }
  };

  void restart(Index demand) {
    current_ = demand;
    disk_ = demands_[demand];
    heap_.clear();
    is_heap_ = false;
    below_ = site_below<M>(disk_.centre).row;
    above_ = below_ + 1;
  }

  void push(Site site, int step) {
    const Vec offset = position<M>(site) - disk_.centre;
    if (!M::within(offset, disk_.radius)) return;
    heap_.push_back({square(offset), site, step});
    if (is_heap_) return std::push_heap(heap_.begin(), heap_.end());
    if (heap_.front() < heap_.back()) std::swap(heap_.front(), heap_.back());
  }

  // Opens every row that could hold a site nearer than the best so far.
  void open_rows() {
    for (;;) {
      const double down = disk_.centre.y - position<M>({0, below_}).y;
      const double up = position<M>({0, above_}).y - disk_.centre.y;
      const double nearest = std::min(down, up);
      if (nearest > disk_.radius || (!heap_.empty() && nearest * nearest >= heap_.front().travel)) return;
      const std::int64_t row = down <= up ? below_-- : above_++;
      const auto column = static_cast<std::int64_t>(std::floor(disk_.centre.x - position<M>({0, row}).x));
      const auto [before, after] = taken_.free_around({column, row});
      push({before, row}, -1);
      push({std::max(after, column + 1), row}, 1);
    }
  }

  const std::vector<Demand>& demands_;
  const Ground& ground_;
  const TakenSites& taken_;
  Index current_ = no_index;
  Demand disk_;
  std::int64_t below_ = 0;
  std::int64_t above_ = 0;
  std::vector<Cursor> heap_;
  bool is_heap_ = false;  // most demands want one site, so until then only the front is in its place
};

}  // namespace spread
