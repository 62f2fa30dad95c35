// The fields that Spread adds, on plain values: their names, and what they say.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "map/request/placement.hpp"

namespace spread::gis {

// Those of every run. The last is text; the others are real numbers.
inline constexpr std::array<const char*, 9> spr_names{
    "spr_x0", "spr_y0", "spr_dx", "spr_dy", "spr_dist", "spr_azim", "spr_radius", "spr_gap", "spr_status"};
// Those that some options add after them.
inline constexpr const char* size_field_name = "spr_size";
inline constexpr const char* count_field_name = "spr_count";

// NaN stands for null.
struct SprValues {
  std::array<double, 8> numbers;  // in the order of spr_names
  const char* status;
  double size = std::nan("");
  double count = std::nan("");
};

SprValues skipped_values();

const char* status_word(Status status);

// `home` and `position` are in the output's CRS.
SprValues spr_values(const PlacedSet& placed, Index point, double radius, Vec home, Vec position);

// Whether an earlier run wrote this field of a layer that it spread. A spr_size or spr_count that does not
// directly follow its other fields is the user's.
bool is_earlier_field(const std::vector<std::string>& fields, std::size_t field);

// A free name of at most ten characters, for an input field that merely shares the name of one of these.
std::string name_to_step_aside(std::string_view name, const std::vector<std::string>& taken);

}  // namespace spread::gis
