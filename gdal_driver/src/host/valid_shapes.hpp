// The valid shapes that the library asks for, made by GEOS.
#pragma once

#include "map/request/request.hpp"

namespace spread::gis {

using Wkb = std::vector<unsigned char>;

// The shapes of one layer as they were read: perhaps curved, invalid or broken.
struct RawShapes {
  Crs crs;
  std::vector<Wkb> shapes;
};

// Sets the request's `within` and `avoid`.
void add_valid_shapes(Request& request, const std::vector<RawShapes>& within,
                      const std::vector<RawShapes>& avoid, Control control);

}  // namespace spread::gis
