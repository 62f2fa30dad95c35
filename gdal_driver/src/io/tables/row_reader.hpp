// The rows of a delimited text table.
#pragma once

#include <string>
#include <vector>

#include "io/tables/line_reader.hpp"
#include "io/tables/table.hpp"

namespace spread::gis {

// Splits one line. A quote that is not closed on it is part of the text.
Row split_line(std::string_view line, char separator);

class RowReader {
 public:
  // In a line that the separator parts into `bare_columns` cells, a stray quote is text. 0 for none.
  RowReader(LineReader& lines, char separator, std::size_t bare_columns)
      : lines_(lines), separator_(separator), bare_columns_(bare_columns) {}

  // Passes over blank rows; a quoted cell may span lines. False at the end.
  bool next(Row& row);

  std::string place() const { return "line " + std::to_string(first_line_); }
  // Throws an error about the current row.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void read_quoted_row(Row& row);

  LineReader& lines_;
  char separator_;
  std::size_t bare_columns_;
  std::string line_;
  std::size_t first_line_ = 0;
};

}  // namespace spread::gis
