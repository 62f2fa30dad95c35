// Lengths, units and map scales as users write them.
#pragma once

#include <stdexcept>
#include <string_view>

namespace spread::gis {

// The options are wrong, whatever the data.
struct UsageError : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

inline constexpr double pixel_metres = 0.0254 / 96;  // on paper, as in CSS

struct Unit {
  std::string_view name;  // empty for a bare number
  double metres = 1;
  bool on_paper = false;
};

struct Length {
  double value = 0;
  Unit unit;
};

// Each throws UsageError.
Unit parse_unit(std::string_view text);
Length parse_length(std::string_view text);  // "25", "1.5 km", "2mm"; finite, and not negative
double parse_scale(std::string_view text);   // N, from "1:N", "1/N" or "N"

}  // namespace spread::gis
