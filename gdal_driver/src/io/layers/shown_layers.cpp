#include "io/layers/shown_layers.hpp"

#include <algorithm>

#include "io/tables/utf8.hpp"
#include "map/text/text.hpp"

namespace spread::gis {

std::vector<std::optional<int>> each_zoom(const std::optional<Zooms>& zooms) {
  if (!zooms || !zooms->is_range) return {std::nullopt};
  std::vector<std::optional<int>> all;
  for (int zoom = zooms->first; zoom <= zooms->last; ++zoom) all.emplace_back(zoom);
  return all;
}

std::string name_at(const std::string& name, std::optional<int> zoom) {
  return zoom ? name + "_z" + std::to_string(*zoom) : name;
}

std::string name_without_zoom(const std::string& name, std::optional<int> zoom) {
  const std::string suffix = name_at("", zoom);
  return name.ends_with(suffix) ? name.substr(0, name.size() - suffix.size()) : name;
}

std::vector<ShownLayer> shown_layers(const Source& source, const std::vector<LayerIndex>& indexes,
                                     const std::optional<Zooms>& zooms) {
  std::vector<ShownLayer> shown;
  for (std::size_t i = 0; i < source.layers().size(); ++i) {
    const bool is_spread = std::any_of(indexes.begin(), indexes.end(),
                                       [&](const LayerIndex& index) { return index.source_layer == i; });
    for (const std::optional<int> zoom : each_zoom(is_spread ? zooms : std::nullopt))
      shown.push_back({i, zoom, name_at(as_utf8(source.layers()[i].name), zoom)});
  }
  for (const ShownLayer& layer : shown) {
    const auto clashes = [&](const ShownLayer& other) {
      return !other.zoom && same_word(other.name, layer.name);
    };
    if (layer.zoom && std::any_of(shown.begin(), shown.end(), clashes)) {
      throw std::invalid_argument(
          "the source has a layer " + in_quotes(layer.name) +
          ", which is the name for a zoom: list the layers to write after the source");
    }
  }
  return shown;
}

}  // namespace spread::gis
