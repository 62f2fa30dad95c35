// The numbers that grouping is tuned by.
#pragma once

#include <array>
#include <cstddef>

namespace spread::grouping {

// Homes are of one stack if they lie within such a share of the longest move among them. The loosest stacks
// are tried first, and the last, with one home, costs no travel.
inline constexpr std::array stack_extents{0.45, 0.12, 0.0};
inline constexpr double most_travel = 1.15;  // of a stack, against what it had

inline constexpr std::size_t most_groups = 64;  // in one stack; the smallest ones beyond count as one
inline constexpr int most_sweeps = 16;
inline constexpr std::size_t most_partners = 48;  // that a point asks to change places, in each other group

inline constexpr std::size_t most_side_partners = 200;  // the same in each sweep, to keep its side

// Symbols within this factor change places in a stack that is solved again afterwards.
inline constexpr double like_sizes = 1.6;

}  // namespace spread::grouping
