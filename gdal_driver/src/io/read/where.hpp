// Filters a layer by a condition, and explains the conditions that do not do what they seem to.
#pragma once

#include <string>
#include <vector>

#include "io/read/open.hpp"

namespace spread::gis {

// Throws if the layer cannot take it. `aside` follows the layer's name in that error.
void apply_where(OGRLayerH layer, const std::string& condition, const std::string& aside, Opened& opened);

}  // namespace spread::gis
