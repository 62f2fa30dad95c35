#include "options/settings.hpp"

#include <array>
#include <cmath>
#include <sstream>

#include "map/text/text.hpp"

namespace spread::gis {
namespace {

using Text = std::string_view;

constexpr std::array<Text, 2> metric_names{"l2", "linf"};
constexpr std::array<Text, 3> method_names{"refined", "lattice", "centers"};

template <class Choice>
Choice parse_choice(Text text, std::span<const Text> names) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (same_word(names[i], trimmed(text))) return static_cast<Choice>(i);
  }
  throw UsageError(in_quotes(text) + " is not one of " + joined({names.begin(), names.end()}));
}

template <auto Member>
void flag(Settings& settings, Text text) {
  constexpr std::array<Text, 8> words{"no", "yes", "false", "true", "off", "on", "0", "1"};
  settings.*Member = parse_choice<int>(text, words) % 2 == 1;
}

std::string not_empty(Text text) {
  if (text.empty()) throw UsageError("the value is empty");
  return std::string(text);
}

template <auto Member>
void text(Settings& settings, Text value) {
  settings.*Member = not_empty(value);
}

template <auto Member>
void repeated(Settings& settings, Text value) {
  (settings.*Member).push_back(not_empty(value));
}

template <auto Member>
void name_value(Settings& settings, Text value) {
  if (value.find('=') == Text::npos) throw UsageError(in_quotes(value) + " is not NAME=VALUE");
  repeated<Member>(settings, value);
}

template <auto Member, auto Parse>
void parsed(Settings& settings, Text value) {
  settings.*Member = Parse(value);
}

Metric parse_metric(Text text) { return parse_choice<Metric>(text, metric_names); }
Method parse_method(Text text) { return parse_choice<Method>(text, method_names); }

int parse_threads(Text text) {
  if (same_word(text, "ALL_CPUS")) return 0;
  const auto count = to_number(trimmed(text));
  if (!count || !(*count >= 0 && *count <= 1e6) || *count != std::floor(*count)) {
    throw UsageError(in_quotes(text) + " is not a number of threads");
  }
  return static_cast<int>(*count);
}

Box parse_box(Text text) {
  std::istringstream words{std::string(text)};
  std::array<double, 4> edges{};
  for (double& edge : edges) {
    std::string word;
    words >> word;
    edge = to_number(word).value_or(infinity);
    if (!std::isfinite(edge)) throw UsageError(in_quotes(text) + " is not XMIN YMIN XMAX YMAX");
  }
  Box box;
  box.add({edges[0], edges[1]});
  box.add({edges[2], edges[3]});
  return box;
}

// Commas and spaces part the names, except inside double quotes.
std::vector<std::string> parse_names(Text text) {
  std::vector<std::string> names(1);
  bool quoted = false;
  for (const char c : text) {
    if (c == '"') {
      quoted = !quoted;
    } else if (quoted || (c != ',' && c != ' ')) {
      names.back() += c;
    } else {
      names.emplace_back();
    }
  }
  std::erase(names, "");
  return names;
}

using S = Settings;
constexpr Scope arrays = Scope::arrays, driver = Scope::driver, dataset = Scope::dataset;
constexpr Text moving = "How far points may move", room = "The room they need", solving = "Solving",
               results = "More results", reading = "Reading, as in ogr2ogr",
               writing = "Writing, as in ogr2ogr", general = "General";

constexpr auto table = std::to_array<Option>({
    {"radius", "LEN", arrays, moving, "How far a point may move. Beside -radius_field, the value for blanks",
     parsed<&S::radius, parse_length>},
    {"radius_field", "NAME", driver, moving,
     "The field with each point's own radius. A blank with no -radius pins the point",
     text<&S::radius_field>},
    {"radius_unit", "UNIT", arrays, moving, "The unit of -radius_field. Default: metres",
     parsed<&S::radius_unit, parse_unit>},
    {"max_radius", "LEN", arrays, moving, "Caps every radius", parsed<&S::max_radius, parse_length>},
    {"within", "SRC", driver, moving,
     "A point stays in the polygon that holds its home. 'FILE|layername=NAME' picks one layer",
     repeated<&S::within>},

    {"spacing", "LEN", arrays, room,
     "The wanted distance between points. Without it, the closest pair is maximised",
     parsed<&S::spacing, parse_length>},
    {"size_field", "NAME", driver, room,
     "The field with each symbol's diameter: a pair needs the mean of its two. -spacing is the diameter for "
     "blanks",
     text<&S::size_field>},
    {"size_unit", "UNIT", arrays, room, "The unit of -size_field. Default: metres",
     parsed<&S::size_unit, parse_unit>},
    {"margin", "LEN", arrays, room, "Room to leave between symbols, on top of their sizes or the spacing",
     parsed<&S::margin, parse_length>},
    {"avoid", "SRC", driver, room, "Symbols keep off these points, lines and polygons. Repeatable",
     repeated<&S::avoid>},
    {"scale", "1:N", arrays, room, "The map's scale, which lets lengths be given on paper, in mm or pt",
     parsed<&S::scale, parse_scale>},
    {"map_srs", "SRS", arrays, room,
     "Measures the spacing in the plane that the map is drawn in. Radii stay true on the ground",
     text<&S::map_srs>},

    {"metric", "l2|linf", arrays, solving, "Disks and round symbols (default), or squares",
     parsed<&S::metric, parse_metric>},
    {"method", "refined|lattice|centers", arrays, solving,
     "The default solver; Cabello's as published; or no movement, to measure a layer",
     parsed<&S::method, parse_method>},
    {"threads", "N", arrays, solving, "Default: all cores. The result is the same for every N",
     parsed<&S::threads, parse_threads>},

    {"leaders", "DST", dataset, results,
     "Writes a line from home to each moved point, with the feature's id. May be the output GeoPackage",
     text<&S::leaders>},
    {"preview", "FILE.svg", dataset, results, "Draws a before-and-after picture", text<&S::preview>},
    {"report", "FILE.json", dataset, results, "Writes the summary as JSON; - is standard output",
     text<&S::report>},

    {"where", "CONDITION", dataset, reading, "Takes only the features that meet it", text<&S::where>},
    {"sql", "STATEMENT", dataset, reading, "Takes the result of a query; @FILE reads it from a file",
     text<&S::sql>},
    {"dialect", "NAME", dataset, reading, "The dialect of -sql: OGRSQL or SQLITE", text<&S::dialect>},
    {"spat", "XMIN YMIN XMAX YMAX", dataset, reading,
     "Takes only the features in this box, before they are moved", parsed<&S::spat, parse_box>},
    {"select", "FIELDS", dataset, reading,
     "The fields to keep. All spr_ fields are added, unless the list names some",
     parsed<&S::select, parse_names>},
    {"s_srs", "SRS", dataset, reading, "The CRS that the source is really in", text<&S::s_srs>},
    {"a_srs", "SRS", driver, reading, "Assigns a CRS, or NONE, without reprojecting", text<&S::a_srs>},
    {"oo", "NAME=VALUE", dataset, reading, "An open option of the source. Repeatable",
     name_value<&S::open_options>},
    {"skipfailures", "", arrays, reading,
     "Takes a bad radius, size or coordinate as blank, and leaves out features that cannot be written",
     flag<&S::skip_failures>},

    {"f", "FORMAT", dataset, writing, "The output's format. Default: by its extension", text<&S::format>},
    {"overwrite", "", dataset, writing, "Replaces existing outputs. A GeoPackage keeps its other layers",
     flag<&S::overwrite>},
    {"update", "", dataset, writing, "Adds layers to an existing output", flag<&S::update>},
    {"append", "", dataset, writing, "Adds features to existing layers", flag<&S::append>},
    {"nln", "NAME", dataset, writing, "The name of the new layer", text<&S::layer_name>},
    {"t_srs", "SRS", dataset, writing, "Reprojects the output, the spr_ coordinates included",
     text<&S::t_srs>},
    {"lco", "NAME=VALUE", dataset, writing, "A layer creation option. Repeatable",
     name_value<&S::layer_options>},
    {"dsco", "NAME=VALUE", dataset, writing, "A dataset creation option. Repeatable",
     name_value<&S::dataset_options>},
    {"preserve_fid", "", dataset, writing, "Keeps the source's feature ids", flag<&S::preserve_fid>},

    {"progress", "", dataset, general, "Shows progress even when not on a terminal", flag<&S::progress>},
    {"q", "", dataset, general, "Prints only warnings and errors", flag<&S::quiet>},
    {"help", "", dataset, general, "Prints this help", flag<&S::help>},
    {"version", "", dataset, general, "Prints the version", flag<&S::version>},
});

}  // namespace

std::span<const Option> option_table() { return table; }

const Option& find_option(std::string_view name, Scope scope) {
  std::vector<std::string> names;
  for (const Option& option : table) {
    if (option.scope > scope) continue;
    if (same_word(option.name, name)) return option;
    names.emplace_back(option.name);
  }
  const std::string nearest = nearest_word(name, names);
  throw UsageError("there is no option " + in_quotes(name) +
                   (nearest.empty() ? "" : "; did you mean " + in_quotes(nearest) + "?"));
}

void set_option(Settings& settings, std::string_view name, std::string_view value, Scope scope) {
  const Option& option = find_option(name, scope);
  try {
    option.set(settings, value);
  } catch (const UsageError& error) {
    throw UsageError("-" + std::string(option.name) + ": " + error.what());
  }
}

std::string_view name_of(Metric metric) { return metric_names.at(static_cast<std::size_t>(metric)); }
std::string_view name_of(Method method) { return method_names.at(static_cast<std::size_t>(method)); }

}  // namespace spread::gis
