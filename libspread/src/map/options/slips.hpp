// Settings that are allowed, but are probably not what was meant.
#pragma once

#include "map/options/prepare.hpp"

namespace spread::gis {

// A warning for each.
std::vector<std::string> likely_slips(const Prepared& prepared);

}  // namespace spread::gis
