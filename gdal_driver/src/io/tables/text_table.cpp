#include "io/tables/text_table.hpp"

#include <algorithm>
#include <map>

#include "io/tables/header_search.hpp"
#include "io/tables/top_rows.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

Hints with_encoding(Hints hints, const std::optional<TableDescription>& description) {
  if (description && hints.encoding.empty()) hints.encoding = description->encoding;
  return hints;
}

bool is_padded(const std::string& line, char separator) {
  for (std::size_t at = line.find(separator); at != std::string::npos; at = line.find(separator, at + 1)) {
    if (line[at + 1] != ' ') return false;
  }
  return true;
}

}  // namespace

TextTable::TextTable(const std::string& path, const std::optional<TableDescription>& description,
                     const Hints& hints, Meter meter)
    : lines_(path, with_encoding(hints, description), meter) {
  description ? take_names(*description) : find_header(hints);
  if (header_.empty()) throw std::runtime_error("the file is empty");
  // GBIF's tables quote nothing, so each of their lines has all its tabs.
  dialect_.never_quoted =
      dialect_.never_quoted || (!description && dialect_.separator == '\t' && has_every_separator());
  drop_empty_columns();
  if (description) add_defaults(*description);
}

void TextTable::find_header(const Hints& hints) {
  HeaderSearch search(hints);
  std::map<std::size_t, std::string> lines;
  TopRows top(lines_);
  for (std::string line; top.next(line);) {
    std::vector<Row> readings;
    readings.reserve(separators.size());
    for (const char separator : separators) readings.push_back(names_on(line, separator));
    lines[top.line_number()] = line;
    if (!search.look_at(top.line_number(), readings)) break;
  }
  const Header header = search.result();
  const char separator = separators.at(header.reading);
  header_ = header.names;
  dialect_ = {separator, header.row, header.row > 0 && is_padded(lines[header.row], separator)};
}

// The first line shows the width, and a header names the columns that the description leaves out.
void TextTable::take_names(const TableDescription& description) {
  dialect_ = description.dialect;
  std::string line;
  lines_.next(line);
  const Row first = names_on(line, dialect_.separator);
  header_ = description.names;
  header_.resize(std::max(header_.size(), first.size()));
  for (std::size_t i = 0; i < first.size() && dialect_.lines_above > 0; ++i) {
    if (header_[i].empty()) header_[i] = first[i];
  }
}

void TextTable::add_defaults(const TableDescription& description) {
  for (const auto& [name, value] : description.defaults) {
    const std::size_t column = std::find(names.begin(), names.end(), name) - names.begin();
    if (column == names.size()) names.push_back(name);
    defaults_.resize(names.size());
    defaults_[column] = value;
  }
}

bool TextTable::has_every_separator() {
  go_to_data();
  for (std::string line; lines_.line_number() < sample_rows && lines_.next(line);) {
    if (!line.empty() && std::count(line.begin(), line.end(), dialect_.separator) + 1UL != header_.size())
      return false;
  }
  return true;
}

void TextTable::drop_empty_columns() {
  width_ = used_columns(header_);
  go_to_data();
  Row row;
  for (std::size_t count = 0; width_ < header_.size() && count < sample_rows && rows_->next(row); ++count) {
    width_ = std::max(width_, std::min(used_columns(row), header_.size()));
  }
  names.assign(header_.begin(), header_.begin() + width_);
}

void TextTable::go_to_data() {
  lines_.rewind();
  for (std::string line; lines_.line_number() < dialect_.lines_above && lines_.next(line);) {
  }
  rows_.emplace(lines_, dialect_.separator, dialect_.never_quoted ? header_.size() : 0);
}

void TextTable::rewind(Meter meter) {
  lines_.report_to(meter);
  go_to_data();
}

bool TextTable::next(Row& row) {
  do {
    if (!rows_->next(row)) return false;
  } while (row == header_);  // as where files were joined
  check_width(row);
  row.resize(names.size());
  for (std::size_t i = 1; dialect_.padded && i < row.size(); ++i)
    row[i].erase(0, row[i].find_first_not_of(' '));
  for (std::size_t i = 0; i < defaults_.size(); ++i) {
    if (row[i].empty()) row[i] = defaults_[i];
  }
  return true;
}

void TextTable::check_width(const Row& row) const {
  const auto fail = [&](const char* cause) {
    rows_->fail("has " + counted(row.size(), "cell") + " where the header has " + counted(width_, "") +
                cause);
  };
  if (used_columns(row) > width_) fail(": put quotes round text and numbers that hold the separator");
  if (row.size() < width_ && !lines_.line_was_ended()) fail(", and no line end: the file is cut short");
}

}  // namespace spread::gis
