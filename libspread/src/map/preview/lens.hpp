// Chooses the plane that a picture is drawn in.
#pragma once

#include "map/preview/view.hpp"

namespace spread::gis {

// The map's or the layer's own, where spacing was measured in that; else one that suits where the points lie.
Lens lens_for_all(const PointList& list, Control control);

// The same, or a plane of its own for this place in a layer.
Lens lens_for_spot(const PointList& list, const Lens& for_all, std::size_t layer, Vec spot);

}  // namespace spread::gis
