// Layers that show another's features with a changed geometry.
#pragma once

#include <memory>

#include "support/handles.hpp"
#include "support/meter.hpp"

class OGRLayer;

namespace spread::gis {

using DerivedLayer = std::shared_ptr<OGRLayer>;

// Each borrows the original, and follows its filters.

// With x and y exchanged.
DerivedLayer swapped_layer(OGRLayerH original);
// With a point in place of each polygon or line; null if it can hold none. `full_turn` is 0 for a plane.
DerivedLayer centroid_layer(OGRLayerH original, double full_turn, Meter meter);

OGRLayerH handle_of(const DerivedLayer& layer);

}  // namespace spread::gis
