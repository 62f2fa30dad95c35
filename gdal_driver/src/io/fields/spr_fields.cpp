#include "io/fields/spr_fields.hpp"

#include <algorithm>
#include <cmath>

#include "map/text/text.hpp"

namespace spread::gis {

SprValues skipped_values() {
  SprValues values{{}, "skipped"};
  values.numbers.fill(std::nan(""));
  return values;
}

const char* status_word(Status status) {
  constexpr std::array words{"kept", "moved", "crowded", "hidden"};
  return words.at(static_cast<std::size_t>(status));
}

SprValues spr_values(const PlacedSet& placed, Index point, double radius, Vec home, Vec position) {
  const Vec step = position - home;
  const double gap = std::isfinite(placed.gap[point]) ? placed.gap[point] : std::nan("");
  return {{home.x, home.y, step.x, step.y, placed.distance[point], placed.azimuth[point], radius, gap},
          status_word(placed.status[point])};
}

bool is_earlier_field(const std::vector<std::string>& fields, std::size_t field) {
  if (has_word(spr_names, fields[field])) return true;
  return has_word(std::array{size_field_name, count_field_name}, fields[field]) && field > 0 &&
         is_earlier_field(fields, field - 1);
}

std::string name_to_step_aside(std::string_view name, const std::vector<std::string>& taken) {
  for (int number = 1;; ++number) {
    const std::string suffix = "_" + std::to_string(number);
    std::string free = std::string(name.substr(0, 10 - suffix.size())) + suffix;
    if (!has_word(taken, free)) return free;
  }
}

}  // namespace spread::gis
