// Loops over many points, shared among threads and open to cancellation.
#pragma once

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cstddef>

#include "control.hpp"

namespace spread::gis {

// Calls work(begin, end). The blocks are the same on any number of threads.
template <class Work>
void for_each_block(std::size_t count, Control control, const Work& work) {
  constexpr std::size_t block = 1024;
  control.check();
  if (count == 0) return;
  if (count <= block) return work(std::size_t{0}, count);
  tbb::parallel_for(std::size_t{0}, (count + block - 1) / block, [&](std::size_t k) {
    control.check();
    work(k * block, std::min(count, (k + 1) * block));
  });
}

template <class Work>
void for_each_index(std::size_t count, Control control, const Work& work) {
  for_each_block(count, control, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) work(i);
  });
}

}  // namespace spread::gis
