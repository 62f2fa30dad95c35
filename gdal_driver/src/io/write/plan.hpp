// What a run will write where.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/layers/shown_layers.hpp"
#include "io/write/format.hpp"
#include "options/settings.hpp"

namespace spread::gis {

struct Destination {
  std::string name;
  Format format;
  std::vector<std::string> layers;
  bool as_folder = false;  // its name is that of one file, but it needs one for each layer
};

struct Plan {
  std::vector<ShownLayer> shown;
  Destination points;                  // a layer for each of those, and then perhaps the leaders
  std::optional<Destination> leaders;  // if they go elsewhere
  std::size_t leader_layers = 0;       // the last so many of their destination's: one for each zoom
};

// Writes nothing. Throws if the outputs clash with each other, or the format cannot hold the layers.
Plan make_plan(const Settings& settings, Destination points, const Source& source,
               std::vector<ShownLayer> shown);

}  // namespace spread::gis
