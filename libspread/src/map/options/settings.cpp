#include "map/options/settings.hpp"

#include <numbers>

#include "map/text/text.hpp"

namespace spread::gis {
namespace {

void check_needs(const MapSettings& s, bool own_radii, bool own_sizes) {
  const Wording& words = s.words;
  const bool needs_room = own_sizes || (s.spacing && s.spacing->value > 0);
  const std::string room = words.option("spacing") + " or " + words.option("size_field");
  if (!s.radius && !own_radii && !s.max_radius && !needs_room && s.method != Method::centers) {
    throw UsageError("say how much room points need, with " + room + "; or how far they may move, with " +
                     words.option("radius") + " or " + words.option("radius_field"));
  }
  if (s.margin && s.margin->value > 0 && !s.spacing && !own_sizes)
    throw UsageError(words.option("margin") + " is added to the symbols' size: pass " + room + " too");
  if (s.if_crowded != IfCrowded::keep && !needs_room)
    throw UsageError(words.option("if_crowded") + " needs to know the symbols' size: pass " + room + " too");
}

void check_max_size(const MapSettings& s, bool own_sizes) {
  if (!s.max_size) return;
  const Wording& words = s.words;
  const std::string option = words.option("max_size");
  if (!own_sizes)
    throw UsageError(option + " scales a quantity: name its field with " + words.option("size_field"));
  if (s.max_size->value == 0) throw UsageError(option + " must be more than 0");
  if (!s.size_unit.name.empty())
    throw UsageError(option + " makes the sizes a quantity, which has no unit: leave out " +
                     words.option("size_unit"));
  if (s.spacing) {
    throw UsageError("with " + option + " a blank takes no room: leave out " + words.option("spacing") +
                     ", and pass " + words.option("margin") + " for room between symbols");
  }
}

void check_scale(const MapSettings& s) {
  const Wording& words = s.words;
  if (s.zoom && (s.scale > 0 || !s.map_srs.empty())) {
    throw UsageError(words.option("zoom") + " sets both the scale and the map's CRS: leave out " +
                     words.option(s.scale > 0 ? "scale" : "map_srs"));
  }
  for (const auto& [option, unit] : units_given(s)) {
    if (!unit.on_paper || s.scale > 0 || s.zoom) continue;
    throw UsageError(words.option(option) + " is in " + std::string(unit.name) +
                     ", a length on paper: pass the map's scale, as in " + words.setting("scale", "1:25000") +
                     ", or a web map's zoom, as in " + words.setting("zoom", "14"));
  }
}

}  // namespace

bool means_no_crs(std::string_view srs) { return same_word(srs, "none") || same_word(srs, "null"); }

double pixel_size(int zoom, int tile_size) {
  return std::ldexp(2 * std::numbers::pi * 6378137 / tile_size, -zoom);
}

void check_settings(const MapSettings& settings, bool own_radii, bool own_sizes) {
  check_max_size(settings, own_sizes);
  check_needs(settings, own_radii, own_sizes);
  check_scale(settings);
}

std::vector<NamedUnit> units_given(const MapSettings& s) {
  std::vector<NamedUnit> units{{"radius_unit", s.radius_unit}, {"size_unit", s.size_unit}};
  const auto add = [&](std::string_view option, const std::optional<Length>& length) {
    if (length) units.push_back({option, length->unit});
  };
  add("radius", s.radius);
  add("max_radius", s.max_radius);
  add("spacing", s.spacing);
  add("max_size", s.max_size);
  add("margin", s.margin);
  std::erase_if(units, [](const NamedUnit& named) { return named.unit.name.empty(); });
  return units;
}

}  // namespace spread::gis
