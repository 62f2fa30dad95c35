// The fields that Spread adds, on plain values: their names, and what they say.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "map/place/place.hpp"

namespace spread::gis {

// The last is text; the others are real numbers.
inline constexpr std::array<const char*, 9> spr_names{
    "spr_x0", "spr_y0", "spr_dx", "spr_dy", "spr_dist", "spr_azim", "spr_radius", "spr_gap", "spr_status"};

// In the order of spr_names. NaN stands for null.
struct SprValues {
  std::array<double, 8> numbers;
  const char* status;
};

SprValues skipped_values();

// `home` and `position` are in the output's CRS.
SprValues spr_values(const PlacedSet& placed, Index point, double radius, Vec home, Vec position);

// A free name of at most ten characters, for an input field that merely shares the name of one of these.
std::string name_to_step_aside(std::string_view name, const std::vector<std::string>& taken);

}  // namespace spread::gis
