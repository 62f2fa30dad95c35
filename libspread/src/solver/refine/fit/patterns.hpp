// Layouts for a stack of equal disks, the commonest group of all. Each is computed once, however many stacks
// need it.
#pragma once

#include <map>
#include <mutex>

#include "solver/patch/patch.hpp"

namespace spread {

// Up to this many points, the best layout in a round disk is a ring.
inline constexpr std::size_t largest_ring_pattern = 9;

struct Pattern {
  Layout offsets;     // from home, nearest first, with a closest pair of 1
  double radius = 0;  // of the disk that holds them
};

// Safe from several threads at once.
class Patterns {
 public:
  Patterns(AnyMetric metric, Control control) : metric_(metric), control_(control) {}

  // The patch of the lattice with the least travel.
  const Pattern& compact(std::size_t count);
  // The smallest radius found with this much work: for squares, the smallest there is. For results to
  // be repeatable, calls that overlap in time must ask for the same work for the same count.
  const Pattern& tightest(std::size_t count, double work);

 private:
  template <class Make>
  const Pattern& remembered(std::size_t count, double work, const Make& make);

  AnyMetric metric_;
  Control control_;
  std::mutex mutex_;
  std::map<std::pair<std::size_t, double>, Pattern> known_;
};

}  // namespace spread
