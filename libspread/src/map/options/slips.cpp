#include "map/options/slips.hpp"

namespace spread::gis {
namespace {

// A whole degree is 111 km, and a length beyond the layer's own extent is as unlikely in degrees.
bool takes_degrees_for_metres(const PointSet& layer, const Request& request) {
  if (!layer.crs.is_none() || layer.home.empty()) return false;
  Box box;
  for (const Vec home : layer.home) box.add(home);
  if (!(box.low.x >= -180 && box.high.x <= 360 && box.low.y >= -90 && box.high.y <= 90)) return false;
  double longest = request.spacing;
  for (const double size : layer.size) longest = std::max(longest, size);
  for (const double radius : layer.radius) longest = std::max(longest, request.is_unlimited ? 0 : radius);
  const double extent = length(box.extent());
  return longest >= 1 || (extent > 0 && longest > std::max(extent, 0.01));
}

}  // namespace

std::vector<std::string> likely_slips(const Prepared& prepared) {
  const MapSettings& s = prepared.settings;
  const Wording& words = s.words;
  const auto any_layer = [&](const auto& test) {
    return std::any_of(prepared.request.layers.begin(), prepared.request.layers.end(), test);
  };
  std::vector<std::string> warnings;
  if (!means_no_crs(s.a_srs) &&
      any_layer([&](const PointSet& layer) { return takes_degrees_for_metres(layer, prepared.request); })) {
    warnings.push_back(
        "there is no CRS, so lengths are in the coordinates' own units, and those look like degrees: pass " +
        words.setting("a_srs", "EPSG:4326") + " for lengths in metres, or " + words.setting("a_srs", "NONE") +
        " if the units are right");
  }
  const std::vector<NamedUnit> units = units_given(s);
  if (s.scale > 0 &&
      std::none_of(units.begin(), units.end(), [](const NamedUnit& named) { return named.unit.on_paper; })) {
    warnings.push_back(words.option("scale") +
                       " changes nothing, since no length is on paper: add a unit, as in " +
                       words.setting("spacing", "2mm"));
  }
  if (s.tile_size != MapSettings().tile_size && !s.zoom)
    warnings.push_back(words.option("tile_size") + " changes nothing without " + words.option("zoom"));
  if (!prepared.has_counts() && any_layer([](const PointSet& layer) { return !layer.priority.empty(); }))
    warnings.push_back(words.option("priority_field") + " changes nothing without " +
                       words.setting("if_crowded", "hide"));
  return warnings;
}

}  // namespace spread::gis
