// The rows at the top of a text table, before its separator is known.
#pragma once

#include <array>

#include "io/tables/row_reader.hpp"

namespace spread::gis {

inline constexpr std::array separators{',', ';', '\t', '|'};

// The cells, trimmed.
Row names_on(const std::string& line, char separator);

class TopRows {
 public:
  explicit TopRows(LineReader& lines) : lines_(lines) { lines.rewind(); }

  // A spreadsheet's wrapped cell spans lines, which are joined by spaces. False below the longest title.
  bool next(std::string& row);
  // The last line of the present row.
  std::size_t line_number() const { return used_; }

 private:
  bool has_line(std::size_t index);

  LineReader& lines_;
  std::vector<std::string> read_;
  std::size_t used_ = 0;
};

}  // namespace spread::gis
