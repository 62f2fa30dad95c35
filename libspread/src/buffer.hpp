// A vector that leaves new elements unset. Filling a large one in parallel then also spreads the page
// faults, which would otherwise be a good part of a run, over the threads.
#pragma once

#include <memory>
#include <type_traits>
#include <vector>

namespace spread {

template <class T>
struct LeavesUnset : std::allocator<T> {
  static_assert(std::is_trivially_copyable_v<T>);

  LeavesUnset() = default;
  template <class Other>
  LeavesUnset(const LeavesUnset<Other>& /*other*/) {}

  void construct(T* /*at*/) {}
  template <class... Arguments>
  void construct(T* at, Arguments&&... arguments) {
    std::construct_at(at, std::forward<Arguments>(arguments)...);
  }
};

template <class T>
using Buffer = std::vector<T, LeavesUnset<T>>;

}  // namespace spread
