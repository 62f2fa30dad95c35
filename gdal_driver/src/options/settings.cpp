#include "options/settings.hpp"

#include <array>
#include <cmath>
#include <sstream>

#include "map/options/setters.hpp"
#include "map/options/table.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

using Text = std::string_view;

using namespace setters;

template <auto Member>
void name_value(Settings& settings, Text value) {
  if (value.find('=') == Text::npos) throw UsageError(in_quotes(value) + " is not NAME=VALUE");
  repeated<Member>(settings, value);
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
constexpr Text results = "More results", reading = "Reading, as in ogr2ogr",
               writing = "Writing, as in ogr2ogr", general = "General";

struct DatasetOption {
  Text name, value, group, help;
  void (*set)(Settings&, Text);
};

constexpr auto dataset_options = std::to_array<DatasetOption>({
    {"leaders", "DST", results,
     "Writes a line from home to each moved point, with the feature's id. May be the output GeoPackage",
     text<&S::leaders>},
    {"preview", "FILE.svg", results, "Draws a before-and-after picture", text<&S::preview>},
    {"report", "FILE.json", results, "Writes the summary as JSON; - is standard output", text<&S::report>},

    {"where", "CONDITION", reading, "Takes only the features that meet it", text<&S::where>},
    {"sql", "STATEMENT", reading, "Takes the result of a query; @FILE reads it from a file", text<&S::sql>},
    {"dialect", "NAME", reading, "The dialect of -sql: OGRSQL or SQLITE", text<&S::dialect>},
    {"spat", "XMIN YMIN XMAX YMAX", reading, "Takes only the features in this box, before they are moved",
     parsed<&S::spat, parse_box>},
    {"select", "FIELDS", reading, "The fields to keep. All spr_ fields are added, unless the list names some",
     parsed<&S::select, parse_names>},
    {"s_srs", "SRS", reading, "The CRS that the source is really in", text<&S::s_srs>},

    {"oo", "NAME=VALUE", reading,
     "An open option of the source, such as AUTODETECT_TYPE=YES for the numbers in a CSV. Repeatable",
     name_value<&S::open_options>},

    {"f", "FORMAT", writing, "The output's format. Default: by its extension", text<&S::format>},
    {"overwrite", "", writing, "Replaces existing outputs. A GeoPackage keeps its other layers",
     flag<&S::overwrite>},
    {"update", "", writing, "Adds layers to an existing output", flag<&S::update>},
    {"append", "", writing, "Adds features to existing layers", flag<&S::append>},
    {"nln", "NAME", writing, "The name of the new layer", text<&S::layer_name>},
    {"t_srs", "SRS", writing, "Reprojects the output, the spr_ coordinates included", text<&S::t_srs>},
    {"lco", "NAME=VALUE", writing, "A layer creation option. Repeatable", name_value<&S::layer_options>},
    {"dsco", "NAME=VALUE", writing, "A dataset creation option. Repeatable", name_value<&S::dataset_options>},
    {"preserve_fid", "", writing, "Keeps the source's feature ids", flag<&S::preserve_fid>},

    {"progress", "", general, "Shows progress even when not on a terminal", flag<&S::progress>},
    {"q", "", general, "Prints only warnings and errors", flag<&S::quiet>},
    {"help", "", general, "Prints this help", flag<&S::help>},
    {"version", "", general, "Prints the version", flag<&S::version>},
});

}  // namespace

std::span<const Option> option_table() {
  static const std::vector<Option> table = [] {
    std::vector<Option> all;
    for (const auto& [name, value, by_host, group, help, set] : map_options())
      all.push_back({name, value, Scope::driver, group, help, set});
    for (const auto& [name, value, group, help, set] : dataset_options)
      all.push_back({name, value, Scope::dataset, group, help, set});
    return all;
  }();
  return table;
}

const Option& find_option(std::string_view name, Scope scope) {
  std::vector<std::string> names;
  for (const Option& option : option_table()) {
    if (option.scope > scope) continue;
    if (same_word(option.name, name)) return option;
    names.emplace_back(option.name);
  }
  fail_on_option(name, names);
}

void set_option(Settings& settings, std::string_view name, std::string_view value, Scope scope) {
  const Option& option = find_option(name, scope);
  try {
    option.set(settings, value);
  } catch (const UsageError& error) {
    throw UsageError(settings.words.option(option.name) + ": " + error.what());
  }
}

}  // namespace spread::gis
