// What the first rows of a table show about its columns.
#pragma once

#include <optional>
#include <vector>

#include "io/tables/degrees.hpp"
#include "io/tables/table.hpp"
#include "map/text/numbers.hpp"

namespace spread::gis {

using Sample = std::vector<Row>;

// Empty, or a word such as NA.
bool is_blank_cell(std::string_view cell);

// Counts of a column's cells, each taken as one coordinate.
struct AxisValues {
  AxisValues(const Sample& sample, std::size_t column);

  bool most(std::size_t count) const { return 2 * count >= filled; }

  std::size_t filled = 0;
  std::size_t numbers = 0;
  std::size_t longitudes = 0, latitudes = 0;  // by their size and hemisphere
  std::size_t with_hemisphere = 0;
  std::size_t fractions = 0;
  std::size_t fine = 0;   // written more finely than things are measured, or as only an angle is
  std::size_t large = 0;  // as in a national grid
  DecimalMarks marks;
};

// Counts of a column's cells, each taken as a whole position.
struct PlaceValues {
  PlaceValues(const Sample& sample, std::size_t column);

  bool most(std::size_t count) const { return 2 * count > filled; }

  std::size_t filled = 0;
  std::size_t geometries = 0, points = 0;
  std::size_t two_numbers = 0;
  std::size_t latitude_first = 0, longitude_first = 0;  // two that may be read so
  std::size_t with_hemisphere = 0;
  std::size_t fractions = 0;
};

// Whether two columns hold the same positions wherever both have one, if perhaps rounded.
bool repeats(const Sample& sample, std::size_t column, std::size_t other);

}  // namespace spread::gis
