// Small helpers for text that people wrote, and for text that they will read. None depends on the locale.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace spread::gis {

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
// In lower case, without ASCII spaces and punctuation.
std::string bare_word(std::string_view text);
bool same_word(std::string_view a, std::string_view b);  // ignoring letter case
template <class Words>
bool has_word(const Words& words, std::string_view word) {
  return std::any_of(words.begin(), words.end(),
                     [&](std::string_view other) { return same_word(other, word); });
}
// Copies a null-ended list, which may itself be null.
std::vector<std::string> strings_of(const char* const* list);
std::string joined(const std::vector<std::string>& words, std::string_view separator = ", ");

// In single quotes, cut short if it is long.
std::string in_quotes(std::string_view text);
// "1 point", "1,200 points".
std::string counted(std::size_t count, std::string_view noun);
// The candidate that `word` is most likely a slip for; empty if none is near.
std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates);

// The whole text as a number with a decimal point. "inf" and "nan" are numbers.
std::optional<double> to_number(std::string_view text);
// The shortest text that reads back as the same number.
std::string exact_text(double value);
// A number for a message, with no trailing zeros.
std::string number_text(double value, int digits = 10);

// With U+FFFD for each byte that is no part of a character.
std::string valid_utf8(std::string_view text);

}  // namespace spread::gis
