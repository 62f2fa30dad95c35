#include "options/arguments.hpp"

#include <algorithm>

#include "map/text/text.hpp"
#include "support/files.hpp"

namespace spread::gis {
namespace {

std::string_view option_name(std::string_view argument) {
  argument.remove_prefix(argument.starts_with("--") ? 2 : 1);
  if (argument == "h") return "help";
  if (argument == "of") return "f";
  if (argument == "quiet") return "q";
  return argument;
}

// Reads the option at `at`, and returns the position of its last value.
std::size_t read_option(Settings& settings, const std::vector<std::string>& arguments, std::size_t at) {
  const Option& option = find_option(option_name(arguments[at]), Scope::dataset);
  const std::size_t count =
      option.value.empty() ? 0 : 1 + std::count(option.value.begin(), option.value.end(), ' ');
  if (at + count >= arguments.size()) {
    throw UsageError(arguments[at] + " must be followed by " + std::string(option.value));
  }
  const auto first = arguments.begin() + at + 1;
  set_option(settings, option.name, count == 0 ? "yes" : joined({first, first + count}, " "), Scope::dataset);
  return at + count;
}

void refuse_if(bool wrong, const char* message) {
  if (wrong) throw UsageError(message);
}

}  // namespace

Settings parse_arguments(const std::vector<std::string>& arguments, Operands operands) {
  Settings settings;
  bool options_ended = false;
  for (std::size_t at = 0; at < arguments.size(); ++at) {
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
  refuse_if(!s.radius_unit.name.empty() && s.radius_field.empty(),
            "-radius_unit is the unit of -radius_field; give -radius its own, as in -radius 2km");
  refuse_if(!s.size_unit.name.empty() && !has_sizes,
            "-size_unit is the unit of -size_field; give -spacing its own, as in -spacing 2mm");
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
