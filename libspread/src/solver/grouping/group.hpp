// Within each stack, brings the points of one group together.
#pragma once

#include <cstdint>
#include <span>

#include "solver/solve.hpp"

namespace spread {

struct Grouping {
  std::span<const std::int32_t> group;  // for each point; all negative numbers are one group
  // Points whose entries are equal can change places with no change to any gap. Empty: all can. This is
  // Problem::size, unless that also carries the scale of a plane.
  std::span<const double> size;
};

// Rearranges a solution of the problem. No point loses room or leaves its limits, and hidden ones stay
// hidden.
void gather_groups(const Problem& problem, const Options& options, const Grouping& grouping,
                   Solution& solution, Control control = {});

}  // namespace spread
