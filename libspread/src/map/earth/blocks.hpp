// Loops over many points, shared among threads and open to cancellation.
#pragma once

#include "solver/runtime/control.hpp"
#include "solver/runtime/parallel.hpp"

namespace spread::gis {

// Calls work(begin, end). The blocks are the same on any number of threads.
template <class Work>
void for_each_block(std::size_t count, Control control, const Work& work) {
  for_chunks(count, 1024, [&](std::size_t begin, std::size_t end) {
    control.check();
    if (begin < end) work(begin, end);
  });
}

template <class Work>
void for_each_point(std::size_t count, Control control, const Work& work) {
  for_each_block(count, control, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) work(i);
  });
}

}  // namespace spread::gis
