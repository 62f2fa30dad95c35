#include "io/tables/hints.hpp"

#include <algorithm>

namespace spread::gis {

std::string open_option(const Wording& words, std::string_view name, std::string_view value) {
  // A column's name may hold anything, and the advice gets pasted into a shell. A ? matches any character.
  std::string text = std::string(name) + "=" + std::string(value);
  const auto acts_within_quotes = [](char c) {
    return std::string_view("\"$`\\!%\n").find(c) != std::string::npos;
  };
  std::replace_if(text.begin(), text.end(), acts_within_quotes, '?');
  return words.has("oo") ? words.setting("oo", for_shell(text)) : for_shell(text);
}

std::string flag_option(const Wording& words, std::string_view name) {
  return words.has("oo") ? words.option(name) : words.setting(name, "YES");
}

std::string for_shell(const std::string& word) {
  return word.find_first_of(" \t'()[]{}<>&|;*?#~^") == std::string::npos ? word : '"' + word + '"';
}

}  // namespace spread::gis
