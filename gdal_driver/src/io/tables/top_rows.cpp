#include "io/tables/top_rows.hpp"

#include <algorithm>

#include "map/text/text.hpp"

namespace spread::gis {
namespace {

constexpr std::size_t longest_wrap = 100;  // lines

bool has_odd_quotes(const std::string& text) { return std::count(text.begin(), text.end(), '"') % 2 == 1; }

// A cell keeps its opening quote only if that is not closed at the cell's end.
bool has_open_cell(const std::string& text, char separator) {
  const Row cells = names_on(text, separator);
  return std::any_of(cells.begin(), cells.end(),
                     [](const std::string& cell) { return cell.starts_with('"'); });
}

}  // namespace

Row names_on(const std::string& line, char separator) {
  Row names = split_line(line, separator);
  for (std::string& name : names) name = std::string(trimmed(name));
  return names;
}

bool TopRows::has_line(std::size_t index) {
  for (std::string line; read_.size() <= index && lines_.next(line);) read_.push_back(line);
  return index < read_.size();
}

bool TopRows::next(std::string& row) {
  if (used_ >= longest_title || !has_line(used_)) return false;
  row = read_[used_++];
  std::string whole = row;
  std::size_t end = used_;
  while (has_odd_quotes(whole) && end < used_ + longest_wrap && has_line(end))
    whole.append(whole.ends_with(' ') ? "" : " ").append(read_[end++]);
  // Otherwise the quote is a stray one, as in a title.
  const auto closes_a_cell = [&](char separator) {
    return has_open_cell(row, separator) && !has_open_cell(whole, separator);
  };
  if (end > used_ && std::any_of(separators.begin(), separators.end(), closes_a_cell)) {
    row = whole;
    used_ = end;
  }
  return true;
}

}  // namespace spread::gis
