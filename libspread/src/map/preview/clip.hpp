// Cuts paths down to a box.
#pragma once

#include "map/shapes/shapes.hpp"

namespace spread::gis {

// Where a ring leaves the box, it runs along the box's edge. A line falls into pieces.
std::vector<Path> clipped(const Path& path, const Box& box, bool is_ring);

}  // namespace spread::gis
