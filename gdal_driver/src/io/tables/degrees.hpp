// Longitudes and latitudes as people write them.
#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace spread::gis {

enum class Axis { either, longitude, latitude };

struct Angle {
  double degrees = 0;        // negative to the west and south
  Axis axis = Axis::either;  // as its hemisphere shows

  bool may_be(Axis wanted) const;  // by its hemisphere and its size
};

// Given how many points there are, how many have a latitude beyond 90, and how many would be impossible the
// other way round. A few bad latitudes are just mistakes.
bool looks_swapped(std::size_t points, std::size_t beyond_pole, std::size_t unswappable);

// -60.5, 60,5 W, W60.5°, 60°30′00″W, 60 30.0 W, 60:30:00, 60d30m00sW, 060-30-00W or 0603000W.
std::optional<Angle> parse_angle(std::string_view text);

// Two of those in one cell, in the order in which they stand: "48.25, 10.5" or "(48°15′N 10°30′E)".
std::optional<std::array<Angle, 2>> parse_two_angles(std::string_view text);

}  // namespace spread::gis
