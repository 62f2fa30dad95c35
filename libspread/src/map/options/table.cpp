#include "map/options/table.hpp"

#include "map/options/setters.hpp"

namespace spread::gis {
namespace {

using namespace setters;
using Text = std::string_view;

constexpr std::array<Text, 2> metric_names{"l2", "linf"};
constexpr std::array<Text, 3> method_names{"refined", "lattice", "centers"};
constexpr std::array<Text, 3> if_crowded_names{"keep", "shrink", "hide"};
constexpr int highest_zoom = 30;

// A word in place of a length is most likely the name of a field.
void set_length(std::optional<Length>& length, Text text, const Wording& words, Text field_option) {
  try {
    length = parse_length(text);
  } catch (const UsageError& error) {
    const bool is_word = text.find_first_of("0123456789.,+- ") != 0 && !text.empty() && !to_number(text);
    if (!is_word || !words.has(field_option)) throw;
    throw UsageError(std::string(error.what()) + "; if it is a field, pass " +
                     words.setting(field_option, text));
  }
}

void set_radius(MapSettings& settings, Text text) {
  set_length(settings.radius, text, settings.words, "radius_field");
}
void set_spacing(MapSettings& settings, Text text) {
  set_length(settings.spacing, text, settings.words, "size_field");
}

Metric parse_metric(Text text) { return parse_choice<Metric>(text, metric_names); }
Method parse_method(Text text) { return parse_choice<Method>(text, method_names); }
IfCrowded parse_if_crowded(Text text) { return parse_choice<IfCrowded>(text, if_crowded_names); }
int parse_tile_size(Text text) { return 256 << parse_choice<int>(text, std::array<Text, 2>{"256", "512"}); }

std::optional<int> whole_number(Text text, int most) {
  const auto number = to_number(trimmed(text));
  if (!number || !(*number >= 0 && *number <= most) || *number != std::floor(*number)) return std::nullopt;
  return static_cast<int>(*number);
}

int parse_threads(Text text) {
  if (same_word(text, "ALL_CPUS")) return 0;
  if (const auto count = whole_number(text, 1'000'000)) return *count;
  throw UsageError(in_quotes(text) + " is not a number of threads");
}

Zooms parse_zooms(Text text) {
  const std::size_t dash = text.find('-');
  const auto first = whole_number(text.substr(0, dash), highest_zoom);
  const auto last = dash == Text::npos ? first : whole_number(text.substr(dash + 1), highest_zoom);
  if (first && last && *first <= *last) return {*first, *last, dash != Text::npos};
  throw UsageError(in_quotes(text) + " is neither a zoom from 0 to " + std::to_string(highest_zoom) +
                   " nor a rising range of them, such as 14 or 8-16");
}

using S = MapSettings;
constexpr bool by_library = false, by_host = true;
constexpr Text moving = "How far points may move", room = "The room they need", the_map = "The map",
               no_room = "Where there is no room", solving = "Solving", the_layer = "The layer";

constexpr auto table = std::to_array<MapOption>({
    {"radius", "LEN", by_library, moving,
     "How far a point may move; with none, as little as it must. Beside {radius_field}, the value for blanks",
     set_radius},
    {"radius_field", "NAME", by_host, moving,
     "The field with each point's own radius. A blank with no {radius} pins the point",
     text<&S::radius_field>},
    {"radius_unit", "UNIT", by_library, moving, "The unit of {radius_field}. Default: metres",
     parsed<&S::radius_unit, parse_unit>},
    {"max_radius", "LEN", by_library, moving, "Caps every radius", parsed<&S::max_radius, parse_length>},
    {"within", "SRC", by_host, moving,
     "A point stays in the polygon that holds its home. 'FILE|layername=NAME' picks one layer",
     repeated<&S::within>},

    {"spacing", "LEN", by_library, room,
     "The wanted distance between points. Without it, the closest pair is maximised", set_spacing},
    {"size_field", "NAME", by_host, room,
     "The field with each symbol's diameter: a pair needs the mean of its two. {spacing} is the diameter for "
     "blanks",
     text<&S::size_field>},
    {"size_unit", "UNIT", by_library, room, "The unit of {size_field}. Default: metres",
     parsed<&S::size_unit, parse_unit>},
    {"max_size", "LEN", by_library, room,
     "{size_field} holds a quantity: areas are in proportion to it, and the largest symbol is this wide",
     parsed<&S::max_size, parse_length>},
    {"margin", "LEN", by_library, room, "Room to leave between symbols, on top of their sizes or the spacing",
     parsed<&S::margin, parse_length>},
    {"avoid", "SRC", by_host, room, "Symbols keep off these points, lines and polygons. Repeatable",
     repeated<&S::avoid>},

    {"scale", "1:N", by_library, the_map,
     "The map's scale, which lets lengths be given on paper, in mm, cm, in, pt or px",
     parsed<&S::scale, parse_scale>},
    {"map_srs", "SRS", by_library, the_map,
     "Measures the spacing in the plane that the map is drawn in. Radii stay true on the ground",
     text<&S::map_srs>},
    {"zoom", "Z", by_library, the_map,
     "A web map at this zoom: the spacing is measured in Web Mercator, and px are its pixels. To a dataset, "
     "MIN-MAX writes a placement for each zoom",
     parsed<&S::zoom, parse_zooms>},
    {"tile_size", "256|512", by_library, the_map,
     "Pixels across the world at zoom 0: 256 (default; Leaflet, OpenLayers) or 512 (MapLibre)",
     parsed<&S::tile_size, parse_tile_size>},

    {"if_crowded", "keep|shrink|hide", by_library, no_room,
     "Only the tight spot gets less room (default); every symbol shrinks by one factor; or as few points as "
     "possible are hidden",
     parsed<&S::if_crowded, parse_if_crowded>},
    {"priority_field", "NAME", by_host, no_room,
     "Where points are hidden, those with larger values are shown first", text<&S::priority_field>},

    {"group_field", "NAME", by_host, solving, "Within a stack, points with the same value sit together",
     text<&S::group_field>},
    {"metric", "l2|linf", by_library, solving, "Disks and round symbols (default), or squares",
     parsed<&S::metric, parse_metric>},
    {"method", "refined|lattice|centers", by_library, solving,
     "The default solver; Cabello's as published; or no movement, to measure a layer",
     parsed<&S::method, parse_method>},
    {"threads", "N", by_library, solving, "Default: all cores. The result is the same for every N",
     parsed<&S::threads, parse_threads>},

    {"centroids", "", by_host, the_layer, "Each polygon or line becomes one point on it",
     flag<&S::centroids>},
    {"a_srs", "SRS", by_library, the_layer, "Assigns a CRS, or NONE, without reprojecting", text<&S::a_srs>},
    {"skipfailures", "", by_library, the_layer,
     "Takes a bad radius, size or coordinate as blank, and leaves out features that cannot be written",
     flag<&S::skip_failures>},
    {"no_fields", "", by_host, the_layer, "Writes no spr_ fields", flag<&S::no_fields>},
});

}  // namespace

std::span<const MapOption> map_options() { return table; }

std::string help_in(const Wording& words, std::string_view help) {
  std::string sentence;
  for (std::size_t open = 0; (open = help.find('{')) != Text::npos;) {
    const std::size_t close = help.find('}');
    sentence.append(help.substr(0, open)).append(words.option(help.substr(open + 1, close - open - 1)));
    help.remove_prefix(close + 1);
  }
  return sentence.append(help);
}

void set_map_option(MapSettings& settings, std::string_view name_and_value) {
  const std::size_t mark = name_and_value.find('=');
  if (mark == Text::npos) throw UsageError(in_quotes(name_and_value) + " is not NAME=VALUE");
  const Text name = name_and_value.substr(0, mark);
  std::vector<std::string> names;
  for (const MapOption& option : table) {
    names.emplace_back(option.name);
    try {
      if (same_word(option.name, name)) return option.set(settings, name_and_value.substr(mark + 1));
    } catch (const UsageError& error) {
      throw UsageError(settings.words.option(option.name) + ": " + error.what());
    }
  }
  fail_on_option(name, names);
}

void fail_on_option(std::string_view name, const std::vector<std::string>& names) {
  const std::string nearest = nearest_word(name, names);
  throw UsageError("there is no option " + in_quotes(name) +
                   (nearest.empty() ? "" : "; did you mean " + in_quotes(nearest) + "?"));
}

std::string_view name_of(Metric metric) { return metric_names.at(static_cast<std::size_t>(metric)); }
std::string_view name_of(Method method) { return method_names.at(static_cast<std::size_t>(method)); }
std::string_view name_of(IfCrowded choice) { return if_crowded_names.at(static_cast<std::size_t>(choice)); }

}  // namespace spread::gis
