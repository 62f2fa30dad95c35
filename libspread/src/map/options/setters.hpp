// The ways in which an option's text sets a member of some settings. Each throws UsageError.
#pragma once

#include <array>
#include <span>
#include <string>

#include "map/options/length.hpp"
#include "map/text/text.hpp"

namespace spread::gis::setters {

template <class Choice>
Choice parse_choice(std::string_view text, std::span<const std::string_view> names) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (same_word(names[i], trimmed(text))) return static_cast<Choice>(i);
  }
  throw UsageError(in_quotes(text) + " is not one of " + joined({names.begin(), names.end()}));
}

inline std::string not_empty(std::string_view text) {
  if (text.empty()) throw UsageError("the value is empty");
  return std::string(text);
}

template <auto Member, class Settings>
void flag(Settings& settings, std::string_view text) {
  constexpr std::array<std::string_view, 8> words{"no", "yes", "false", "true", "off", "on", "0", "1"};
  settings.*Member = parse_choice<int>(text, words) % 2 == 1;
}

template <auto Member, class Settings>
void text(Settings& settings, std::string_view value) {
  settings.*Member = not_empty(value);
}

template <auto Member, class Settings>
void repeated(Settings& settings, std::string_view value) {
  (settings.*Member).push_back(not_empty(value));
}

template <auto Member, auto Parse, class Settings>
void parsed(Settings& settings, std::string_view value) {
  settings.*Member = Parse(value);
}

}  // namespace spread::gis::setters
