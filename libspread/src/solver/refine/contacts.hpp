// The pairs that can touch while the points stay near where they are.
#pragma once

#include <vector>

#include "solver/patch.hpp"

namespace spread {

// Points that can move are numbered in the order of a tree and cut into blocks. A block writes only to its
// own points, so blocks run in parallel, and most pairs lie within one and are computed once.
template <class M>
class Contacts {
 public:
  static constexpr std::size_t block_size = 1024;

  struct Pair {
    Index self;
    Index other;
    double size;
  };
  struct Block {
    std::vector<Pair> inside;
    std::vector<Pair> across;  // the other's block lists it too
    std::vector<Pair> pinned;  // the other is an index into the patch
  };

  explicit Contacts(const Patch<M>& patch);

  // For each number, the index of the point in the patch.
  const std::vector<Index>& movers() const { return movers_; }
  const Block& block(std::size_t first_mover) const { return blocks_[first_mover / block_size]; }

  // How far the points have moved since they were listed, in skins. Up to 1, no pair is missing.
  double drift(const Layout& at, double spacing) const;
  // False where points are piled so deep that the pairs would grow with the square of their number.
  bool list(const Layout& at, double spacing, double skin);

 private:
  const Patch<M>& patch_;
  std::vector<Index> movers_;
  BoxTree tree_;  // ids from movers_.size() up are pinned points
  std::vector<Block> blocks_;
  Layout listed_at_;
  double spacing_ = 0;
  double skin_ = 0;
  Layout built_at_;
};

}  // namespace spread
