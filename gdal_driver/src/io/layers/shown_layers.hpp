// Which layers a run gives: one for each of the source's, or for a range of zooms one for each zoom of those
// that are spread.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/read/points.hpp"

namespace spread::gis {

struct ShownLayer {
  std::size_t source_layer = 0;
  std::optional<int> zoom;  // of a range
  std::string name;
};

// Each zoom of a range; else just none.
std::vector<std::optional<int>> each_zoom(const std::optional<Zooms>& zooms);

// NAME_zZ, and back.
std::string name_at(const std::string& name, std::optional<int> zoom);
std::string name_without_zoom(const std::string& name, std::optional<int> zoom);

// `indexes` matter only for a range. Throws if it would give two layers one name.
std::vector<ShownLayer> shown_layers(const Source& source, const std::vector<LayerIndex>& indexes,
                                     const std::optional<Zooms>& zooms);

}  // namespace spread::gis
