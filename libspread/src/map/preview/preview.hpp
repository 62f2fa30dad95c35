// A before-and-after picture of a run.
#pragma once

#include <string>

#include "map/request/placement.hpp"

namespace spread::gis {

// A self-contained SVG document. `summary` is plain UTF-8 text, and keeps its line breaks.
std::string preview_svg(const Request& request, const Placement& placement, const std::string& summary,
                        Control control = {});

}  // namespace spread::gis
