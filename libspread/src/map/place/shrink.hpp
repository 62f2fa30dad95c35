// Finds how large symbols can be, where that is not given or may be less than was asked for.
#pragma once

#include "map/place/surface.hpp"

namespace spread::gis {

struct Fitted {
  Solution solution;
  double size_factor = 1;  // of the list's spacing
};

// Solves for the list's spacing; or, with none or with IfCrowded::shrink, for the largest at which symbols
// clear both each other and the obstacles. The surface is left aiming at what was chosen.
Fitted solve_for_largest_fit(const PointList& list, Surface& surface, const Constraints& constraints,
                             Control control);

}  // namespace spread::gis
