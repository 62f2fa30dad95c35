// What is wrong, or merely odd, in a request.
#pragma once

#include <string>
#include <vector>

#include "map/place/run.hpp"

namespace spread::gis {

// Throws InvalidPoint or std::invalid_argument.
void check_request(const Run& run, Control control);

// What a user should hear about the layers' coordinates.
std::vector<std::string> notes_on(const Run& run);

// A number for a message, with no trailing zeros.
std::string number_text(double value);
std::string point_text(Vec point);

}  // namespace spread::gis
