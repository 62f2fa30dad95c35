#include "io/tables/row_reader.hpp"

#include <algorithm>
#include <stdexcept>

#include "map/text/text.hpp"

namespace spread::gis {
namespace {

constexpr std::size_t none = std::string::npos;
constexpr std::size_t longest_cell = 1 << 26;

// Adds quoted text to the cell. Returns the position after the closing quote; none if the line has none.
std::size_t take_quoted(std::string_view line, std::size_t at, std::string& cell) {
  for (std::size_t quote = line.find('"', at); quote != none; quote = line.find('"', at)) {
    cell += line.substr(at, quote - at);
    if (!line.substr(quote).starts_with("\"\"")) return quote + 1;
    cell += '"';
    at = quote + 2;
  }
  cell += line.substr(at);
  return none;
}

std::size_t end_of_cell(std::string_view line, std::size_t at, char separator) {
  return std::min(line.find(separator, at), line.size());
}

// The position after the quote that opens a cell; none if it has none.
std::size_t after_opening_quote(std::string_view line, std::size_t at) {
  const std::size_t first = line.find_first_not_of(' ', at);
  return first != none && line[first] == '"' ? first + 1 : none;
}

// Reads a cell that lies on one line, and returns where it ends.
std::size_t take_cell(std::string_view line, std::size_t at, char separator, std::string& cell) {
  const std::size_t opened = after_opening_quote(line, at);
  if (const std::size_t closed = opened == none ? none : take_quoted(line, opened, cell); closed != none) {
    const std::size_t end = end_of_cell(line, closed, separator);
    if (trimmed(line.substr(closed, end - closed)).empty()) return end;
  }
  const std::size_t end = end_of_cell(line, at, separator);
  cell = line.substr(at, end - at);
  return end;
}

// Every separator parts two cells, even after a quote.
void split_bare(std::string_view line, char separator, Row& row) {
  for (std::size_t at = 0; at <= line.size();) {
    const std::size_t end = end_of_cell(line, at, separator);
    take_cell(line.substr(0, end), at, separator, row.emplace_back());
    at = end + 1;
  }
}

}  // namespace

Row split_line(std::string_view line, char separator) {
  Row row;
  for (std::size_t at = 0; at <= line.size();) at = take_cell(line, at, separator, row.emplace_back()) + 1;
  return row;
}

bool RowReader::next(Row& row) {
  do {
    row.clear();
    if (!lines_.next(line_)) return false;
    first_line_ = lines_.line_number();
    if (std::count(line_.begin(), line_.end(), separator_) + 1UL == bare_columns_) {
      split_bare(line_, separator_, row);
      const std::string& last = row.back();  // only this one could go on below
      if (!last.starts_with('"') || std::count(last.begin(), last.end(), '"') % 2 == 0) continue;
      row.clear();
    }
    read_quoted_row(row);
  } while (is_blank(row));
  return true;
}

void RowReader::read_quoted_row(Row& row) {
  for (std::size_t at = 0; at <= line_.size(); ++at) {
    std::string& cell = row.emplace_back();
    const std::size_t opened = after_opening_quote(line_, at);
    if (opened == none || take_quoted(line_, opened, cell) != none) {
      cell.clear();
      at = take_cell(line_, at, separator_, cell);
      continue;
    }
    std::size_t closed = none;
    while (closed == none) {
      if (!lines_.next(line_) || cell.size() > longest_cell) {
        fail("opens a quote that is never closed: the file may be cut short");
      }
      closed = take_quoted(line_, 0, cell += '\n');
    }
    at = end_of_cell(line_, closed, separator_);
    if (!trimmed(std::string_view(line_).substr(closed, at - closed)).empty()) {
      fail("opens a quote that is not closed at the end of a cell");
    }
  }
}

void RowReader::fail(const std::string& cause) const { throw BadTable(place() + " " + cause); }

}  // namespace spread::gis
