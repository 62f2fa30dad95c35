#include "map/options/length.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "map/text/text.hpp"

namespace spread::gis {
namespace {

constexpr std::array units{Unit{"m", 1},
                           Unit{"km", 1000},
                           Unit{"ft", 0.3048},
                           Unit{"mi", 1609.344},
                           Unit{"mm", 1e-3, true},
                           Unit{"cm", 1e-2, true},
                           Unit{"in", 0.0254, true},
                           Unit{"pt", 0.0254 / 72, true},
                           Unit{"px", pixel_metres, true}};

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

// Drops the marks in "25,000" and "1 000 000", which must each come before three digits.
std::string without_grouping(std::string_view text) {
  std::string digits;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool mark = text[i] == ',' || text[i] == ' ' || text[i] == '_';
    if (!mark || (text.size() - i) % 4 != 0) digits += text[i];
  }
  return digits;
}

}  // namespace

Unit parse_unit(std::string_view text) {
  for (const Unit& unit : units) {
    if (same_word(unit.name, trimmed(text))) return unit;
  }
  throw UsageError(in_quotes(text) + " is not a unit: use m, km, ft or mi, or mm, cm, in, pt or px on paper");
}

Length parse_length(std::string_view text) {
  text = trimmed(text);
  const std::size_t split = text.rend() - std::find_if_not(text.rbegin(), text.rend(), is_letter);
  const auto value = to_number(trimmed(text.substr(0, split)));
  if (!value || !std::isfinite(*value)) {
    throw UsageError(in_quotes(text) + " is not a length: write a number with a decimal point and an " +
                     "optional unit, such as 25, 1.5km or 2mm");
  }
  if (*value < 0) throw UsageError(in_quotes(text) + " is negative");
  return {std::abs(*value), split < text.size() ? parse_unit(text.substr(split)) : Unit{}};
}

double parse_scale(std::string_view text) {
  const std::size_t mark = text.find_first_of(":/");
  const bool ratio = mark != std::string_view::npos;
  const std::string_view rest = trimmed(ratio ? text.substr(mark + 1) : text);
  const auto denominator = to_number(without_grouping(rest));
  if ((ratio && trimmed(text.substr(0, mark)) != "1") || !denominator || !std::isfinite(*denominator) ||
      *denominator < 1) {
    throw UsageError(in_quotes(text) + " is not a map scale: write it as 1:25000");
  }
  if (rest.size() > 4 && rest[rest.size() - 4] == '.') {
    throw UsageError(in_quotes(text) + " is ambiguous: write the scale without a point, as 1:25000");
  }
  return *denominator;
}

}  // namespace spread::gis
