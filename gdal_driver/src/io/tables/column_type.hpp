// The type that all the cells of a column fit without loss: 01234 is text.
#pragma once

#include <string>
#include <string_view>

#include "map/text/numbers.hpp"

namespace spread::gis {

class ColumnType {
 public:
  // `marks` are those that the table's coordinates use.
  explicit ColumnType(DecimalMarks marks) : marks_(marks) {}

  void observe(std::string_view cell);
  // As in a .csvt.
  std::string name() const;

 private:
  enum class Kind { blank, integer, long_integer, real, boolean, time, date, date_time, text };

  static Kind kind_of(std::string_view text, const Cell& cell);

  Kind kind_ = Kind::blank;
  DecimalMarks marks_;
  bool doubtful_point_ = false, doubtful_comma_ = false;
};

// The cell as GDAL reads it in a column of a type other than text.
std::string plain_form(const std::string& cell, const std::string& type);

}  // namespace spread::gis
