// A run's figures.
#pragma once

#include "map/place/run.hpp"

namespace spread::gis {

Figures figures_of(const Run& run, const Solution& solution, const std::vector<PlacedSet>& layers);

// For two runs whose points do not meet.
Figures combined(const Figures& a, const Figures& b);

// The paper's ratio for the run's metric and radii, or none where its proof does not apply.
std::optional<double> ratio_for(const Run& run);

// The same, but only if the solution's own bound shows that it is kept.
std::optional<double> ratio_shown(const Run& run, const Solution& solution);

}  // namespace spread::gis
