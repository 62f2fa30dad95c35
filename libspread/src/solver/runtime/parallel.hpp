// Parallel loops whose results do not depend on the number of threads.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

#include "solver/runtime/workers.hpp"

namespace spread {

// For loops that do only a few operations for each element.
inline constexpr std::size_t light_chunk = 16'384;

// Calls body(begin, end) on the consecutive chunks of [0, count).
template <class Body>
void for_chunks(std::size_t count, std::size_t chunk, const Body& body) {
  if (count <= chunk) return body(std::size_t{0}, count);
  const auto on_chunk = [&](std::size_t k) { body(k * chunk, std::min(count, (k + 1) * chunk)); };
  const auto call = [](const void* function, std::size_t k) {
    (*static_cast<decltype(on_chunk)*>(function))(k);
  };
  run_tasks((count + chunk - 1) / chunk, {call, &on_chunk});
}

template <class Body>
void for_each_index(std::size_t count, std::size_t chunk, const Body& body) {
  for_chunks(count, chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) body(i);
  });
}

// Adds up body(begin, end) in the order of the chunks, since floating-point sums depend on it.
template <class Body>
auto sum_chunks(std::size_t count, std::size_t chunk, const Body& body) {
  if (count <= chunk) return body(std::size_t{0}, count);
  using Sum = decltype(body(count, count));
  std::vector<Sum> parts((count + chunk - 1) / chunk);
  for_chunks(count, chunk,
             [&](std::size_t begin, std::size_t end) { parts[begin / chunk] = body(begin, end); });
  return std::accumulate(parts.begin(), parts.end(), Sum{});
}

// The elements that body(i, out) appends for each i, in the order of i.
template <class Element, class Body>
std::vector<Element> collect(std::size_t count, std::size_t chunk, const Body& body) {
  std::vector<std::vector<Element>> parts(count / chunk + 1);
  for_each_index(count, chunk, [&](std::size_t i) { body(i, parts[i / chunk]); });
  for (std::size_t k = 1; k < parts.size(); ++k)
    parts[0].insert(parts[0].end(), parts[k].begin(), parts[k].end());
  return std::move(parts[0]);
}

// Splits at medians, so that even equal elements end in one order. `check` may throw to stop the sort.
template <class Iterator, class Less, class Check>
void sort_in_parallel(Iterator begin, Iterator end, const Less& less, const Check& check) {
  check();
  if (end - begin < 20'000) return std::sort(begin, end, less);
  const Iterator middle = begin + (end - begin) / 2;
  std::nth_element(begin, middle, end, less);
  for_each_index(2, 1, [&](std::size_t half) {
    sort_in_parallel(half == 0 ? begin : middle, half == 0 ? middle : end, less, check);
  });
}

}  // namespace spread
