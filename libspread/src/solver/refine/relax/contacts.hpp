// The pairs that can touch while the points stay near where they are. Listing them once in a while spares
// every step of a relaxation its search.
#pragma once

#include <vector>

#include "solver/geometry/random.hpp"
#include "solver/patch/patch.hpp"

namespace spread {

// Points that can move are numbered in the order of a tree and cut into blocks. A block writes only to its
// own points, so blocks run in parallel, and most pairs lie within one and are computed once.
class Contacts {
 public:
  struct Pair {
    Index self;
    Index other;
    double size;  // the mean of the two, above 0

    // From the other to self, where they are `offset` apart. Two on one spot part at random.
    template <class M>
    Vec away(Vec offset, double distance) const {
      return distance > 0 ? M::outward(offset, distance)
                          : (self < other ? 1 : -1) * Random(self + other).direction();
    }
  };
  struct Block {
    Index begin = 0;
    Index end = 0;
    Buffer<Pair> inside;
    Buffer<Pair> across;  // the other's block lists it too
    Buffer<Pair> pinned;  // the other is an index into the patch
  };

  // With the points at `layout`, which decides their numbers.
  Contacts(const Patch& patch, const Layout& layout);

  // For each number, the index of the point in the patch.
  const std::vector<Index>& movers() const { return movers_; }
  const std::vector<Block>& blocks() const { return blocks_; }

  // Lists the pairs that are within `skin` of the larger of their two spacings. The arrays go by number.
  // False where points are piled so deep that the pairs would grow with the square of their number.
  bool list(const Layout& at, const std::vector<double>& spacing, double skin);

 private:
  struct Reach {
    double spacing = 0;
    double half_size = 0;
  };
  struct Side {
    BoxTree tree;
    std::vector<Reach> of_slot;
    std::vector<Reach> of_node;  // the greatest below it
  };
  struct Candidate {
    Vec at;
    Reach reach;
    Index id;
  };

  static void fold_reaches(Side& side);
  template <class M>
  bool list_block(std::size_t number, double skin);

  const Patch* patch_;
  std::vector<Index> movers_;
  Side moving_;
  Side pinned_;
  std::vector<Block> blocks_;
};

}  // namespace spread
