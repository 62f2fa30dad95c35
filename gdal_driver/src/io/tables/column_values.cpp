#include "io/tables/column_values.hpp"

#include <algorithm>
#include <cmath>

#include "io/tables/geometry_cell.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

constexpr double smallest_in_grid = 10'000;
constexpr int fine_decimals = 3;
constexpr double same_place = 2e-5;  // degrees: about what a datum shift between NAD83 and WGS 84 makes

int decimals_of(std::string_view cell) {
  cell = trimmed(cell);
  const std::size_t mark = cell.find_last_of(".,");
  return mark == std::string::npos ? 0 : static_cast<int>(cell.size() - mark - 1);
}

bool has_fraction(double value) { return value != std::floor(value); }

std::optional<double> coordinate_in(std::string_view cell) {
  if (const Cell number = parse_cell(cell); std::isfinite(number.value)) return number.value;
  const auto angle = parse_angle(cell);
  return angle ? std::optional(angle->degrees) : std::nullopt;
}

bool same_coordinate(std::string_view a, std::string_view b) {
  const auto first = coordinate_in(a), second = coordinate_in(b);
  if (!first || !second) return trimmed(a) == trimmed(b);
  // Whole degrees are no rounding of a position, but whole metres are.
  const int least = std::abs(*first) < smallest_in_grid ? fine_decimals : 0;
  const double rounding = std::pow(10, -std::max(least, std::min(decimals_of(a), decimals_of(b))));
  const bool exact = parse_cell(a).form != Form::unreadable && parse_cell(b).form != Form::unreadable;
  return std::abs(*first - *second) <= std::max(same_place, exact ? rounding / 1.99 : 1.0 / 3600);
}

}  // namespace

bool is_blank_cell(std::string_view cell) { return std::isnan(parse_cell(cell).value); }

AxisValues::AxisValues(const Sample& sample, std::size_t column) {
  for (const Row& row : sample) {
    const Cell cell = parse_cell(row[column]);
    if (std::isnan(cell.value)) continue;
    ++filled;
    marks.observe(cell.form);
    const bool number = std::isfinite(cell.value);
    const auto angle = number ? Angle{cell.value} : parse_angle(row[column]);
    if (!angle) continue;
    numbers += number ? 1 : 0;
    longitudes += angle->may_be(Axis::longitude) ? 1 : 0;
    latitudes += angle->may_be(Axis::latitude) ? 1 : 0;
    with_hemisphere += angle->axis != Axis::either ? 1 : 0;
    fractions += has_fraction(angle->degrees) ? 1 : 0;
    fine += !number || decimals_of(row[column]) >= fine_decimals ? 1 : 0;
    large += std::abs(angle->degrees) >= smallest_in_grid ? 1 : 0;
  }
}

PlaceValues::PlaceValues(const Sample& sample, std::size_t column) {
  for (const Row& row : sample) {
    const Cell cell = parse_cell(row[column]);
    if (std::isnan(cell.value)) continue;
    ++filled;
    if (const auto geometry = parse_geometry(row[column])) {
      ++geometries;
      points += geometry->is_point ? 1 : 0;
    } else if (const auto two =
                   cell.form == Form::unreadable ? parse_two_angles(row[column]) : std::nullopt) {
      const auto [first, second] = *two;
      ++two_numbers;
      latitude_first += first.may_be(Axis::latitude) && second.may_be(Axis::longitude) ? 1 : 0;
      longitude_first += first.may_be(Axis::longitude) && second.may_be(Axis::latitude) ? 1 : 0;
      with_hemisphere += first.axis != Axis::either ? 1 : 0;
      fractions += has_fraction(first.degrees) && has_fraction(second.degrees) ? 1 : 0;
    }
  }
}

bool repeats(const Sample& sample, std::size_t column, std::size_t other) {
  std::size_t both = 0, only_first = 0, only_other = 0;
  for (const Row& row : sample) {
    const bool has_first = !is_blank_cell(row[column]), has_other = !is_blank_cell(row[other]);
    if (has_first && has_other && !same_coordinate(row[column], row[other])) return false;
    both += has_first && has_other ? 1 : 0;
    only_first += has_first && !has_other ? 1 : 0;
    only_other += has_other && !has_first ? 1 : 0;
  }
  return both > 0 || only_first + only_other == 0;
}

}  // namespace spread::gis
