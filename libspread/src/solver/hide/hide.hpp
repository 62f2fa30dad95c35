// Leaves out as few points as it can, so that all the others have their full room.
#pragma once

#include <vector>

#include "solver/solve.hpp"

namespace spread {

// Each list is empty, or has an entry for each point.
struct Hiding {
  std::vector<double> priority;  // larger ones are shown first, and NaN last
  // These come before all others. They are sure to be shown if they have room at Problem::start.
  std::vector<bool> required;
  // Where a layer is solved in parts, this one's share of it, and so of the effort.
  double share = 1;
};

// As solve(), for a spacing above 0. A hidden point is at home, with an infinite gap, and no point is
// crowded. All figures but `closest_before` are about the shown points alone.
Solution solve_hiding(const Problem& problem, const Options& options, const Hiding& wishes = {},
                      Control control = {});

// Its last step alone, on the positions and statuses of a solution: shows each hidden point that has room, if
// need be at the cost of lesser ones.
void put_back_hidden(const Problem& problem, const Options& options, const Hiding& wishes, Solution& solution,
                     Control control);

// Whether so few were hidden by a quick attempt that solve() has a chance to show all.
bool is_nearly_whole(std::size_t hidden, std::size_t points);

}  // namespace spread
