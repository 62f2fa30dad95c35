// Points that stand for a quantity of nothing are not drawn, so they neither move nor push.
#pragma once

#include <functional>

#include "map/request/placement.hpp"

namespace spread::gis {

// Has the other points placed, and adds these at home.
Placement place_without_zero_sizes(const Request& request,
                                   const std::function<Placement(const Request&)>& place);

}  // namespace spread::gis
