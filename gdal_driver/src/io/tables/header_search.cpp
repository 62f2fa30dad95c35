#include "io/tables/header_search.hpp"

#include <algorithm>
#include <cmath>

#include "io/tables/column_names.hpp"
#include "io/tables/column_values.hpp"
#include "io/tables/geometry_cell.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

// A whole number may be the name of a year.
bool is_data(const Row& row) {
  return std::any_of(row.begin(), row.end(), [](const std::string& cell) {
    const Cell number = parse_cell(cell);
    if (number.form != Form::unreadable) return number.form != Form::plain;
    return parse_two_angles(cell) || parse_geometry(cell) || (cell.size() > 4 && parse_angle(cell));
  });
}

std::size_t filled_cells(const Row& row) {
  return std::count_if(row.begin(), row.end(), [](const std::string& cell) { return !cell.empty(); });
}

}  // namespace

bool HeaderSearch::names_coordinates(const Row& names) const {
  const auto has = [&](const std::string& patterns) { return !columns_matching(patterns, names).empty(); };
  if (!hints_.geometry_names.empty()) return has(hints_.geometry_names);
  if (hints_.names_columns()) {
    return (hints_.x_names.empty() || has(hints_.x_names)) && (hints_.y_names.empty() || has(hints_.y_names));
  }
  if (std::any_of(names.begin(), names.end(), names_wkt)) return true;
  if (names.size() < 2) return false;
  if (std::any_of(names.begin(), names.end(), names_geometry) || has("spr_x0")) return true;
  // Cells of data may read "Long Lake" and "Lat Krabang", or "E" and "N".
  const std::vector<NamedPair> pairs = pairs_named_in(names);
  return std::any_of(pairs.begin(), pairs.end(), [&](const NamedPair& pair) {
    return pair.trust == Trust::exact || (!data_began_ && !is_data(names));
  });
}

bool HeaderSearch::look_at(std::size_t row, const std::vector<Row>& readings) {
  const auto lies_below = [&](const Header& header) {
    const Row& cells = readings[header.reading];
    return cells.size() == header.names.size() && !is_blank(cells);
  };
  if (lies_below(named_) && !names_coordinates(readings[named_.reading]) &&
      (filled_cells(named_.names) == named_.names.size() || is_data(readings[named_.reading]))) {
    return false;
  }
  data_began_ =
      data_began_ || (widest_.names.size() > 1 && lies_below(widest_) && is_data(readings[widest_.reading]));
  // Split at its commas, "Latitude, deg;Longitude, deg" is wider, but its names are less sure.
  const auto is_sure = [](const Row& names) {
    const std::vector<NamedPair> pairs = pairs_named_in(names);
    return std::any_of(pairs.begin(), pairs.end(), [](auto& pair) { return pair.trust != Trust::doubtful; });
  };
  for (std::size_t reading = 0; reading < readings.size(); ++reading) {
    const Row& names = readings[reading];
    // A title may mention "lat, lon" too, but the header is at least as wide.
    bool is_better = filled_cells(names) > filled_cells(named_.names);
    if (named_.row == row && is_sure(names) != is_sure(named_.names)) is_better = is_sure(names);
    if (is_better && names_coordinates(names)) named_ = {row, reading, names};
    if (!data_began_ && filled_cells(names) > filled_cells(widest_.names)) widest_ = {row, reading, names};
  }
  return true;
}

Header HeaderSearch::result() const {
  if (!named_.names.empty()) return named_;
  if (!is_data(widest_.names)) return widest_;
  Header numbered{0, widest_.reading, widest_.names};
  for (std::size_t i = 0; i < numbered.names.size(); ++i)
    numbered.names[i] = "field_" + std::to_string(i + 1);
  return numbered;
}

}  // namespace spread::gis
