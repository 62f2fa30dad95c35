// The figures of a solution in which some points are hidden.
#pragma once

#include <vector>

#include "solver/solve.hpp"

namespace spread {

std::vector<Index> shown_points(const Solution& solution);

// Takes the gaps, the statuses and the closest pair of the shown points from their positions.
void measure_shown(const Problem& problem, const Options& options, Solution& solution, Control control);
// Proves the bounds for the shown points.
void bound_shown(const Problem& problem, const Options& options, Solution& solution, Control control);

// For a hidden point the nearest shown one, or no_index if all are hidden. For a shown point, itself.
std::vector<Index> nearest_shown(const Solution& solution, Metric metric, Control control);

}  // namespace spread
