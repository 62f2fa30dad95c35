#include "options/arguments.hpp"

#include <algorithm>

#include "map/text/text.hpp"
#include "support/files.hpp"

namespace spread::gis {
namespace {

// A word processor makes a dash of a hyphen.
std::string with_hyphen(const std::string& argument) {
  for (const std::string_view dash : {"\u2013", "\u2014"}) {
    const auto is_it = [&](const Option& option) {
      return argument == std::string(dash).append(option.name);
    };
    if (std::any_of(option_table().begin(), option_table().end(), is_it))
      return "-" + argument.substr(dash.size());
  }
  return argument;
}

std::string option_name(std::string_view argument) {
  argument.remove_prefix(argument.starts_with("--") ? 2 : 1);
  std::string name(argument.substr(0, argument.find('=')));
  std::replace(name.begin(), name.end(), '-', '_');
  if (name == "h") return "help";
  if (name == "of") return "f";
  if (name == "quiet") return "q";
  if (name == "o" || name == "output")
    throw UsageError("the output takes no option: it comes first, as in ogrspread [options] DST SRC");
  return name;
}

// Reads the option at `at`, as "-radius 30" or as "--radius=30", and returns the position of its last value.
std::size_t read_option(Settings& settings, const std::vector<std::string>& arguments, std::size_t at) {
  const std::string& argument = arguments[at];
  const Option& option = find_option(option_name(argument), Scope::dataset);
  std::vector<std::string> values;
  if (const std::size_t mark = argument.find('='); mark != std::string::npos)
    values.push_back(argument.substr(mark + 1));
  const std::size_t count =
      option.value.empty() ? 0 : 1 + std::count(option.value.begin(), option.value.end(), ' ');
  while (values.size() < count) {
    if (++at == arguments.size())
      throw UsageError(argument + " must be followed by " + std::string(option.value));
    values.push_back(arguments[at]);
  }
  set_option(settings, option.name, values.empty() ? "yes" : joined(values, " "), Scope::dataset);
  return at;
}

void refuse_if(bool wrong, const std::string& message) {
  if (wrong) throw UsageError(message);
}

}  // namespace

Settings parse_arguments(std::vector<std::string> arguments, Operands operands) {
  Settings settings;
  bool options_ended = false;
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    if (!options_ended) arguments[at] = with_hyphen(arguments[at]);
    const std::string& argument = arguments[at];
    if (options_ended || argument.size() < 2 || argument[0] != '-') {
      settings.layers.push_back(argument);
    } else if (argument == "--") {
      options_ended = true;
    } else {
      at = read_option(settings, arguments, at);
    }
  }
  if (settings.help || settings.version) return settings;
  if (operands == Operands::files_and_layers) {
    refuse_if(settings.layers.size() < 2, "name the output and then the source: ogrspread [options] DST SRC");
    settings.destination = settings.layers[0];
    settings.source = settings.layers[1];
    refuse_if(settings.destination.empty() || settings.source.empty(), "DST and SRC cannot be empty");
    settings.layers.erase(settings.layers.begin(), settings.layers.begin() + 2);
  }
  check_usage(settings);
  return settings;
}

void check_usage(const Settings& s) {
  const bool has_sizes = !s.size_field.empty();
  check_settings(s, !s.radius_field.empty(), has_sizes);
  const auto is_a_fields_unit = [&](const char* unit, const char* field, const char* length,
                                    const char* example) {
    return s.words.option(unit) + " is the unit of " + s.words.option(field) + "; give " +
           s.words.option(length) + " its own, as in " + s.words.setting(length, example);
  };
  refuse_if(!s.radius_unit.name.empty() && s.radius_field.empty(),
            is_a_fields_unit("radius_unit", "radius_field", "radius", "2km"));
  refuse_if(!s.size_unit.name.empty() && !has_sizes,
            is_a_fields_unit("size_unit", "size_field", "spacing", "2mm"));
  refuse_if(s.overwrite && s.append, "-overwrite and -append contradict each other");
  refuse_if(!s.a_srs.empty() && !s.t_srs.empty(),
            "-a_srs assigns and -t_srs reprojects: to do both, pass -s_srs and -t_srs");
  refuse_if(!s.sql.empty() && !s.layers.empty(), "-sql chooses the layer itself: name no layer beside it");
  refuse_if(has_extension(s.preview, {"png", "jpg", "jpeg", "pdf", "tif", "tiff"}),
            "-preview draws SVG: end its name in .svg");
  refuse_if(s.report == "-" && s.destination == "/vsistdout/",
            "the output and the report cannot both go to standard output");
}

}  // namespace spread::gis
