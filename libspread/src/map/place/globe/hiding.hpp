// Leaves points out on the globe, so that all the others have their room in true metres.
#pragma once

#include "map/place/globe/flat.hpp"

namespace spread::gis {

struct Hidden {
  Bounds bounds;  // for the shown points
  // So little is hidden that all may fit, once the planes leave no room for their own error.
  bool may_all_fit = false;
};

// Starts from the homes.
Hidden hide_in_sheets(World& world, Control control);

}  // namespace spread::gis
