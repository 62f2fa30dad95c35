#include "map/text/wording.hpp"

#include "map/text/text.hpp"

namespace spread::gis {
namespace {

std::string filled(std::string_view pattern, std::string_view name, std::string_view value) {
  std::string text;
  while (!pattern.empty()) {
    const bool is_name = pattern.starts_with("{name}");
    const bool is_slot = is_name || pattern.starts_with("{value}");
    text += is_slot ? (is_name ? name : value) : pattern.substr(0, 1);
    pattern.remove_prefix(is_slot ? pattern.find('}') + 1 : 1);
  }
  return text;
}

}  // namespace

std::string Wording::name(std::string_view option) const {
  for (const auto& [ours, theirs] : names) {
    if (same_word(ours, option)) return theirs;
  }
  return std::string(option);
}

std::string Wording::option(std::string_view option) const {
  return filled(option_pattern, has(option) ? name(option) : option, "");
}

std::string Wording::setting(std::string_view option, std::string_view value) const {
  return filled(setting_pattern, has(option) ? name(option) : option, value);
}

std::string Wording::see(std::string_view option) const {
  return has(option) ? " (see " + this->option(option) + ")" : "";
}

}  // namespace spread::gis
