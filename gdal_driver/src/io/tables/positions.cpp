#include "io/tables/positions.hpp"

#include <cmath>

#include "io/tables/geometry_cell.hpp"
#include "map/text/text.hpp"

namespace spread::gis {

void PositionCleaner::clean(Row& row) {
  if (layout_.kind == Layout::Kind::two_columns) {
    clean_axis(row, layout_.x, Axis::longitude);
    clean_axis(row, layout_.y, Axis::latitude);
  }
  if (layout_.kind == Layout::Kind::one_column) split_cell(row);
  if (layout_.kind == Layout::Kind::geometry) clean_geometry(row);
}

void PositionCleaner::clean_axis(Row& row, std::size_t column, Axis axis) {
  std::string& text = row[column];
  Cell cell = parse_cell(text);
  if (std::isinf(cell.value)) cell.form = Form::unreadable;
  std::string plain;
  if (std::isnan(cell.value)) {
    // It stays blank.
  } else if (layout_.in_degrees) {
    // No angle runs into the thousands, so no mark is in doubt.
    const auto angle = cell.form == Form::unreadable ? parse_angle(text) : Angle{cell.value};
    if (angle && is_possible(*angle, axis)) {
      plain = exact_text(angle->degrees);
    } else {
      reject(row, column, axis == Axis::latitude ? " is not a latitude" : " is not a longitude");
    }
  } else if (layout_.marks.settles(cell.form)) {
    plain = exact_text(cell.value);
  } else {
    reject(row, column, complaint_about(cell.form));
  }
  text = std::move(plain);
}

void PositionCleaner::split_cell(Row& row) {
  row.resize(row.size() + 2);
  if (is_blank_cell(row[layout_.x])) return;
  const auto two = parse_two_angles(row[layout_.x]);
  if (!two) return reject(row, layout_.x, " is not two coordinates");
  auto [x, y] = *two;
  if (x.axis == Axis::either ? layout_.latitude_first : x.axis == Axis::latitude) std::swap(x, y);
  if (layout_.in_degrees && !(is_possible(x, Axis::longitude) && is_possible(y, Axis::latitude))) {
    return reject(
        row, layout_.x,
        layout_.latitude_first ? " is not a latitude and a longitude" : " is not a longitude and a latitude");
  }
  row[row.size() - 2] = exact_text(x.degrees);
  row.back() = exact_text(y.degrees);
}

void PositionCleaner::clean_geometry(Row& row) {
  std::string plain;
  if (const auto geometry = parse_geometry(row[layout_.x])) {
    if (srid_ == 0) srid_ = geometry->srid;
    if (geometry->srid == 0 || geometry->srid == srid_) {
      plain = geometry->text;
    } else {
      reject(row, layout_.x,
             " is in SRID " + std::to_string(geometry->srid) + ", while those above are in " +
                 std::to_string(srid_));
    }
  } else if (!is_blank_cell(row[layout_.x])) {
    reject(row, layout_.x, " is not a geometry");
  }
  row[layout_.x] = std::move(plain);
}

bool PositionCleaner::is_possible(const Angle& angle, Axis axis) const {
  return angle.may_be(axis) || hints_.crs == StatedCrs::none || hints_.crs == StatedCrs::projected;
}

void PositionCleaner::reject(const Row& row, std::size_t column, std::string_view complaint) {
  ++unreadable_;
  if (hints_.bad_is_blank) return;
  throw std::runtime_error(table_.place() + " has " + in_quotes(row[column]) + " for " +
                           in_quotes(table_.names[column]) + ", which" + std::string(complaint) + "; " +
                           flag_option(hints_.words, "skipfailures") + " takes it as blank");
}

}  // namespace spread::gis
