// The one table of options, from which every host takes its own.
#pragma once

#include <span>

#include "map/options/settings.hpp"

namespace spread::gis {

struct MapOption {
  std::string_view name;   // without a dash
  std::string_view value;  // a word for what it takes; empty for a flag
  bool by_host;            // it names something that only the host can fetch or do
  std::string_view group;
  std::string_view help;  // other options are in braces, for help_in to name
  void (*set)(MapSettings&, std::string_view);
};

std::span<const MapOption> map_options();

std::string help_in(const Wording& words, std::string_view help);

// Takes "NAME=VALUE", with the name in any letter case and YES or NO for a flag. Throws UsageError.
void set_map_option(MapSettings& settings, std::string_view name_and_value);

// Throws UsageError, with the nearest of the names.
[[noreturn]] void fail_on_option(std::string_view name, const std::vector<std::string>& names);

std::string_view name_of(Metric metric);
std::string_view name_of(Method method);
std::string_view name_of(IfCrowded choice);

}  // namespace spread::gis
