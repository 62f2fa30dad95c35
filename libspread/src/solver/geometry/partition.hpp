// Indices sorted into numbered parts.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "solver/geometry/vec.hpp"

namespace spread {

class Partition {
 public:
  Partition() = default;
  // Index i goes into part label[i]. Each part is ascending, and may be empty.
  explicit Partition(const std::vector<Index>& label) : members_(label.size()) {
    if (label.empty()) return;
    start_ = std::vector<Index>(*std::max_element(label.begin(), label.end()) + std::size_t{2});
    for (const Index part : label) ++start_[part];
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    for (Index i = label.size(); i-- > 0;) members_[--start_[label[i]]] = i;
  }
  // Part k is members[start[k]] up to members[start[k + 1]].
  Partition(std::vector<Index> members, std::vector<Index> start)
      : members_(std::move(members)), start_(std::move(start)) {}

  std::size_t size() const { return start_.size() - 1; }
  std::span<const Index> operator[](std::size_t part) const {
    return {members_.data() + start_[part], members_.data() + start_[part + 1]};
  }

 private:
  std::vector<Index> members_;
  std::vector<Index> start_{0};
};

}  // namespace spread
