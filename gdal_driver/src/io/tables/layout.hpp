// Which columns of a table hold its coordinates, and in what form.
#pragma once

#include <stdexcept>
#include <string>

#include "io/tables/column_values.hpp"
#include "io/tables/hints.hpp"

namespace spread::gis {

struct Layout {
  enum class Kind { none, two_columns, one_column, geometry };

  Kind kind = Kind::none;
  std::size_t x = 0, y = 0;     // the same, unless there are two
  bool latitude_first = false;  // in one column
  bool in_degrees = false;
  int epsg = 0;          // of a grid, as the names say
  DecimalMarks marks{};  // of two columns
  bool evident = true;   // no other columns were likely, and these have the usual names
};

// A table that has none, as against one whose coordinates are in doubt.
struct NoCoordinates : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A name that is already taken gets a number: "lat", "lat_2".
Row distinct_names(Row names);

// By the names and the values. Throws an error with advice if there are none, or there is a choice.
Layout find_layout(const Row& names, const Sample& sample, const Hints& hints);

}  // namespace spread::gis
