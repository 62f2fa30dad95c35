// What is wrong, or merely odd, in a request.
#pragma once

#include <string>
#include <vector>

#include "map/request/point_list.hpp"

namespace spread::gis {

// Throws InvalidPoint or std::invalid_argument.
void check_request(const PointList& list, Control control);

// What a user should hear about the layers' coordinates.
std::vector<std::string> notes_on(const PointList& list);

// False for coordinates that check_request would refuse.
bool is_usable(const Crs& crs, Vec home);

std::string point_text(Vec point);

}  // namespace spread::gis
