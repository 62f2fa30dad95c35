// How a host's users know the options, so that a message names each in their words.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace spread::gis {

// The defaults are ogrspread's.
struct Wording {
  std::string option_pattern = "-{name}";
  std::string setting_pattern = "-{name} {value}";
  // An option, or the word "feature", and what the host calls it. Empty if the host has no such thing.
  std::vector<std::pair<std::string, std::string>> names;

  bool has(std::string_view option) const { return !name(option).empty(); }
  std::string name(std::string_view option) const;
  std::string option(std::string_view option) const;                           // -scale
  std::string setting(std::string_view option, std::string_view value) const;  // -scale 1:25000
  std::string see(std::string_view option) const;  // " (see -s_srs)", or nothing if the host lacks it
};

}  // namespace spread::gis
