// Seeded numbers from plain arithmetic alone, so that every platform makes the same layers.
#pragma once

#include <cstdint>

namespace quality {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed * 0x2545f4914f6cdd1d + 1) {}

  double between(double low, double high) {
    state_ = state_ * 6364136223846793005 + 1442695040888963407;
    return low + (high - low) * static_cast<double>(state_ >> 11) * 0x1p-53;
  }
  int below(int count) { return static_cast<int>(between(0, count)); }
  // Nearly normal, with a deviation of 1.
  double normal() {
    double sum = 0;
    for (int k = 0; k < 12; ++k) sum += between(-0.5, 0.5);
    return sum;
  }
  // Nearly log-normal, with a median of 1.
  double skewed(double deviation) {
    double power = 1 + deviation * normal() / 256;
    for (int k = 0; k < 8; ++k) power *= power;
    return power;
  }

 private:
  std::uint64_t state_;
};

}  // namespace quality
