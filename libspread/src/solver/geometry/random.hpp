// SplitMix64. The standard distributions differ between libraries, and results must not.
#pragma once

#include <cstdint>

#include "solver/geometry/vec.hpp"

namespace spread {

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }
  // From 0 up to, but not including, 1.
  double share() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  Vec in_square() { return {2 * share() - 1, 2 * share() - 1}; }
  Vec in_disk() {
    for (;;) {
      if (const Vec v = in_square(); square(v) <= 1 && v != Vec{}) return v;
    }
  }
  Vec direction() {
    const Vec v = in_disk();
    return (1 / length(v)) * v;
  }

 private:
  std::uint64_t state_;
};

}  // namespace spread
