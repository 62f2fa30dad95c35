// The shapes of -within and -avoid.
#pragma once

#include <string>
#include <vector>

#include "host/valid_shapes.hpp"
#include "map/text/wording.hpp"
#include "support/meter.hpp"

namespace spread::gis {

// The name without its "|layername=".
std::string dataset_of_shapes(const std::string& name);

struct ShapeSources {
  struct Origin {
    std::string file, layer;
  };

  std::vector<Origin> origins;
  std::vector<std::string> warnings;

  // Every layer of each source, or the one that follows "|layername=".
  std::vector<RawShapes> read(const std::vector<std::string>& names, bool polygons_only, const Wording& words,
                              Meter meter);
};

}  // namespace spread::gis
