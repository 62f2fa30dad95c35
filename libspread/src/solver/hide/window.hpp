// The symbols around a newcomer, pushed apart while all others stand still.
//
// Thousands of these are tried and most fail, so unlike solve() it gives up within microseconds.
#pragma once

#include <vector>

#include "solver/hide/shown.hpp"

namespace spread::hiding {

template <class M>
class Window {
 public:
  // The symbols within `reach` widths of the newcomer's position may move.
  Window(const Shown<M>& shown, Index newcomer, Vec at, double reach);

  // Returns whether every symbol has ended with its room, at a permitted position.
  bool relax();
  void write_back(Shown<M>& shown) const;
  // In pairs evaluated.
  double work() const { return work_; }

 private:
  // Positions and lengths are in widths, from where the newcomer entered.
  struct Member {
    Index symbol;
    Vec home;
    double radius;
    double half_width;
    Vec clear_centre{};  // of a disk that is known to be free of terrain
    double clear_radius = 0;
  };
  struct Pair {
    Index a;
    Index b;
    double need;
  };

  void list_pairs(const std::vector<Vec>& at);
  double energy(const std::vector<Vec>& at, std::vector<Vec>& gradient);
  Vec beyond_terrain(Member& member, Vec at) const;
  void trade_places();
  bool holds() const;
  Vec position(Index member) const;

  const Shown<M>& shown_;
  const Scene<M>& scene_;
  Vec origin_;
  double unit_;
  std::vector<Member> members_;  // those that move come first
  std::vector<Vec> at_;          // of those that move
  std::vector<Vec> all_;
  std::vector<Vec> forces_;
  std::vector<Vec> listed_at_;
  std::vector<Pair> pairs_;
  double worst_ = 0;
  double work_ = 0;
};

}  // namespace spread::hiding
