#include "map/report/advice.hpp"

#include "map/text/text.hpp"

namespace spread::gis {
namespace {

// What the tightest spot reached is its very limit, which another run may miss.
constexpr double safe_share = 0.97;
constexpr int highest_advised_zoom = 24;

double three_digits_down(double value) {
  const double step = std::pow(10.0, std::floor(std::log10(value)) - 2);
  return std::floor(value / step) * step;
}

std::string smaller_symbols(const MapSettings& s, double share, bool has_own_sizes) {
  if (has_own_sizes && !s.max_size) return "";  // they are in the data
  if ((s.spacing && !s.words.has("spacing")) || (s.max_size && !s.words.has("max_size")) ||
      (s.margin && !s.words.has("margin")))
    return "";
  std::vector<std::string> settings;
  const auto add = [&](std::string_view option, const std::optional<Length>& length) {
    if (!length || length->value == 0) return;
    settings.push_back(s.words.setting(
        option, number_text(three_digits_down(share * length->value)) + std::string(length->unit.name)));
  };
  add("spacing", s.spacing);
  add("max_size", s.max_size);
  add("margin", s.margin);
  return joined(settings, " with ");
}

// It helps only if all the room is on paper, and no radius is.
std::string larger_scale(const MapSettings& s, double share, bool has_own_sizes) {
  const auto is_on_ground = [](const std::optional<Length>& length) {
    return length && length->value > 0 && !length->unit.on_paper;
  };
  const auto is_on_paper = [](const std::optional<Length>& length) {
    return length && length->unit.on_paper;
  };
  if (is_on_ground(s.spacing) || is_on_ground(s.max_size) || is_on_ground(s.margin)) return "";
  if (has_own_sizes && !s.max_size && !s.size_unit.on_paper) return "";
  if (s.radius_unit.on_paper || is_on_paper(s.radius) || is_on_paper(s.max_radius)) return "";
  if (!s.words.has(s.zoom ? "zoom" : "scale")) return "";
  if (s.zoom) {
    const double zoom = s.zoom->first + std::ceil(-std::log2(share));
    return zoom <= highest_advised_zoom ? s.words.setting("zoom", number_text(zoom)) : "";
  }
  const double scale = std::floor(three_digits_down(share * s.scale) + 1e-6);
  return scale >= 1 ? s.words.setting("scale", "1:" + number_text(scale, 15)) : "";
}

}  // namespace

std::string advice_on_crowding(const MapSettings& s, const Figures& figures, bool has_own_sizes) {
  if (figures.crowded == 0 || figures.fit == Fit::no_spacing || s.method == Method::centers ||
      s.if_crowded == IfCrowded::hide)
    return "";
  std::vector<std::string> ways;
  const double share = safe_share * figures.share_reached;
  const bool can_shrink = s.if_crowded == IfCrowded::keep && figures.fit != Fit::met && share > 0;
  if (can_shrink && figures.obstructed == 0)
    ways = {smaller_symbols(s, share, has_own_sizes), larger_scale(s, share, has_own_sizes)};
  std::erase(ways, "");
  if (can_shrink) ways.push_back(s.words.setting("if_crowded", "shrink"));
  ways.push_back(s.words.setting("if_crowded", "hide"));
  return std::string("For a clean map, use") + (ways.size() > 1 ? " one of: " : " ") + joined(ways, "; ") +
         ".\n";
}

}  // namespace spread::gis
