// What to do about points that stay crowded, in the user's own units and the host's own words.
#pragma once

#include "map/options/settings.hpp"
#include "map/request/placement.hpp"

namespace spread::gis {

// A line with its line feed, or nothing if no option would help.
std::string advice_on_crowding(const MapSettings& settings, const Figures& figures, bool has_own_sizes);

}  // namespace spread::gis
