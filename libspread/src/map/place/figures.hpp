// A run's figures.
#pragma once

#include "map/request/point_list.hpp"

namespace spread::gis {

// `size_factor` is the share of the list's spacing that was aimed at.
Figures figures_of(const PointList& list, const Solution& solution, double size_factor,
                   const std::vector<PlacedSet>& layers);

// For two runs whose points do not meet.
Figures combined(const Figures& a, const Figures& b);

// The paper's ratio for the run's metric and radii, or none where its proof does not apply.
std::optional<double> ratio_for(const PointList& list);

// The same, but only if the solution's own bound shows that it is kept.
std::optional<double> ratio_shown(const PointList& list, const Solution& solution);

}  // namespace spread::gis
