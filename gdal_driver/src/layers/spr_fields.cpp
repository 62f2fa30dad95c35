#include "layers/spr_fields.hpp"

#include <algorithm>
#include <cmath>

#include "support/text.hpp"

namespace spread::gis {

SprValues skipped_values() {
  SprValues values{{}, "skipped"};
  values.numbers.fill(std::nan(""));
  return values;
}

Index furthest_point(const PlacedSet& placed, Index first, Index end) {
  const auto distances = placed.distance.begin();
  return std::max_element(distances + first, distances + end) - distances;
}

SprValues spr_values(const PlacedSet& placed, Index point, double radius, Vec home, Vec position) {
  constexpr std::array words{"kept", "moved", "crowded"};
  const Vec step = position - home;
  const double gap = std::isfinite(placed.gap[point]) ? placed.gap[point] : std::nan("");
  return {{home.x, home.y, step.x, step.y, placed.distance[point], placed.azimuth[point], radius, gap},
          words.at(static_cast<std::size_t>(placed.status[point]))};
}

std::string name_to_step_aside(std::string_view name, const std::vector<std::string>& taken) {
  for (int number = 1;; ++number) {
    const std::string suffix = "_" + std::to_string(number);
    std::string free = std::string(name.substr(0, 10 - suffix.size())) + suffix;
    if (!has_word(taken, free)) return free;
  }
}

std::optional<std::size_t> point_moved_before(std::span<const Vec> points, Vec home, Vec step,
                                              bool geographic) {
  // Text formats keep 15 digits, and RFC 7946 GeoJSON only seven decimals of a degree.
  const double digits = 1e-13 * (length(home) + length(step)) + 1e-14;
  double least = geographic ? 1e-7 : std::max(digits, 1e-6 * length(step));
  std::optional<std::size_t> nearest;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double miss = length(points[i] - (home + step));
    if (!(miss < least)) continue;
    least = miss;
    nearest = i;
  }
  return nearest;
}

}  // namespace spread::gis
