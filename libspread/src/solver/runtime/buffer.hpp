// Large arrays, whose page faults would otherwise be a good part of a run.
#pragma once

#include <memory>
#include <type_traits>
#include <vector>

namespace spread {

// Only a hint, for memory that is not touched yet.
void prefer_huge_pages(void* memory, std::size_t bytes);

template <class T>
void reserve_large(std::vector<T>& array, std::size_t count) {
  array.reserve(count);
  prefer_huge_pages(array.data(), count * sizeof(T));
}

template <class T>
struct LeavesUnset : std::allocator<T> {
  static_assert(std::is_trivially_copyable_v<T>);

  LeavesUnset() = default;
  template <class Other>
  LeavesUnset(const LeavesUnset<Other>& /*other*/) {}

  T* allocate(std::size_t count) {
    T* const memory = std::allocator<T>::allocate(count);
    prefer_huge_pages(memory, count * sizeof(T));
    return memory;
  }
  void construct(T* /*at*/) {}
  template <class... Arguments>
  void construct(T* at, Arguments&&... arguments) {
    std::construct_at(at, std::forward<Arguments>(arguments)...);
  }
};

// Leaves new elements unset, so that filling it in parallel also spreads the faults over the threads.
template <class T>
using Buffer = std::vector<T, LeavesUnset<T>>;

}  // namespace spread
