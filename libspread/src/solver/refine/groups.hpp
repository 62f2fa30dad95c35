// Which points have to be solved together. Groups follow conflicts, not disks, and only ever merge.
#pragma once

#include <vector>

#include "solver/patch/patch.hpp"

namespace spread {

class Groups {
 public:
  // Foresees how far each crowd will expand at this spacing, so that few groups have to merge later.
  Groups(const Patch& layer, const Partition& stacks, double spacing);

  // Some may be empty.
  const Partition& members() const { return members_; }
  Index group_of(Index point) const { return label_[point]; }

  struct Merge {
    std::vector<Index> into;     // for each former group
    std::vector<Index> clashes;  // the points that were too near another group
  };
  // Merges each of the groups given with those that its points now come nearer to than the spacing.
  // A point that ran into a pinned one also takes in the others within `foresight` symbols of it.
  // The groups in `spared`, which ascend, take no part.
  Merge merge_clashing(const std::vector<Index>& changed, double spacing, double foresight,
                       const std::vector<Index>& spared = {});

 private:
  const Patch& layer_;
  std::vector<Index> label_;
  Partition members_;
  BoxTree positions_;
};

}  // namespace spread
