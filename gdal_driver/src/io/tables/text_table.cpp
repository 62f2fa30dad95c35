#include "io/tables/text_table.hpp"

#include <algorithm>
#include <cmath>

#include "io/tables/encoding.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

constexpr std::size_t sample_rows = 2000;

std::size_t used_columns(const Row& row) {
  return row.rend() -
         std::find_if(row.rbegin(), row.rend(), [](auto& cell) { return !trimmed(cell).empty(); });
}

void go_below(const TableHeader& header, LineReader& lines) {
  lines.rewind();
  for (std::string line; lines.line_number() < header.line && lines.next(line);) {
  }
}

// GBIF's tables quote nothing, so each of their lines has all its tabs.
bool tabs_are_never_quoted(const TableHeader& header, LineReader& lines) {
  if (header.separator != '\t') return false;
  go_below(header, lines);
  for (std::string line; lines.line_number() < sample_rows && lines.next(line);) {
    if (!line.empty() && std::count(line.begin(), line.end(), '\t') + 1UL != header.names.size())
      return false;
  }
  return true;
}

RowReader rows_below(const TableHeader& header, LineReader& lines) {
  const std::size_t bare_columns = tabs_are_never_quoted(header, lines) ? header.names.size() : 0;
  go_below(header, lines);
  return {lines, header.separator, bare_columns};
}

// What the first rows show about the rest.
struct Sample {
  DecimalMarks marks;
  std::size_t columns = 0;  // without the empty ones that spreadsheets leave at the end
  bool in_degrees = false;
};

// Spread's own output has each move both in metres and in the unit of its coordinates.
bool moved_in_degrees(const TableHeader& header, const Row& row) {
  const auto value = [&](const char* name) {
    const std::size_t column =
        std::find(header.names.begin(), header.names.end(), name) - header.names.begin();
    return column < std::min(row.size(), header.names.size()) ? parse_cell(row[column]).value : std::nan("");
  };
  const double metres_per_unit = value("spr_dist") / std::hypot(value("spr_dx"), value("spr_dy"));
  return header.x && metres_per_unit > 5'000 && metres_per_unit < 115'000;
}

Sample take_sample(const TableHeader& header, LineReader& lines) {
  Sample sample{{}, used_columns(header.names)};
  RowReader rows = rows_below(header, lines);
  Row row;
  for (std::size_t count = 0; count < sample_rows && rows.next(row); ++count) {
    sample.columns = std::max(sample.columns, std::min(used_columns(row), header.names.size()));
    sample.in_degrees = sample.in_degrees || moved_in_degrees(header, row);
    for (const auto& column : {header.x, header.y}) {
      if (column && *column < row.size()) sample.marks.observe(parse_cell(row[*column]).form);
    }
  }
  return sample;
}

class Cleaner {
 public:
  Cleaner(const TableHeader& header, LineReader& lines, bool bad_is_blank)
      : header_(header),
        lines_(lines),
        bad_is_blank_(bad_is_blank),
        sample_(take_sample(header, lines)),
        rows_(rows_below(header, lines)) {}

  const Sample& sample() const { return sample_; }
  std::size_t columns() const { return sample_.columns; }
  std::size_t bad_coordinates() const { return bad_coordinates_; }

  bool next(Row& row) {
    do {
      if (!rows_.next(row)) return false;
    } while (row == header_.names);  // as where files were joined
    check_width(row);
    row.resize(columns());
    for (std::size_t i = 1; header_.padded && i < row.size(); ++i)
      row[i].erase(0, row[i].find_first_not_of(' '));
    if (header_.x && header_.y) {
      clean_coordinate(row, *header_.x);
      clean_coordinate(row, *header_.y);
    }
    return true;
  }

 private:
  void check_width(const Row& row) const {
    const auto fail = [&](const char* cause) {
      rows_.fail("has " + counted(row.size(), "cell") + " where the header has " + counted(columns(), "") +
                 cause);
    };
    if (used_columns(row) > columns()) fail(": put quotes round text and numbers that hold the separator");
    if (row.size() < columns() && !lines_.line_was_ended()) fail(", and no line end: the file is cut short");
  }

  void clean_coordinate(Row& row, std::size_t column) {
    std::string& text = row[column];
    Cell cell = parse_cell(text);
    if (std::isinf(cell.value)) cell.form = Form::unreadable;
    // No longitude runs into the thousands.
    if (header_.geographic ? cell.form != Form::unreadable : sample_.marks.settles(cell.form)) {
      text = std::isnan(cell.value) ? "" : exact_text(cell.value);
    } else if (bad_is_blank_) {
      ++bad_coordinates_;
      text.clear();
    } else {
      rows_.fail("has " + in_quotes(text) + " for " + in_quotes(header_.names[column]) + ", which" +
                 std::string(complaint_about(cell.form)) + "; -skipfailures takes it as blank");
    }
  }

  const TableHeader& header_;
  LineReader& lines_;
  bool bad_is_blank_;
  Sample sample_;
  RowReader rows_;
  std::size_t bad_coordinates_ = 0;
};

// Quotes keep GDAL from guessing another separator, or trimming a cell.
void append_row(std::string& out, const Row& row) {
  for (const std::string& cell : row) {
    if (!cell.empty()) out += '"';
    for (const char c : cell) {
      if (c == '"') out += c;
      out += c;
    }
    if (!cell.empty()) out += '"';
    out += ',';
  }
  out.back() = '\n';
}

}  // namespace

CleanTable clean_table(const std::string& from, const std::string& to, const TableHints& hints, Meter meter) {
  LineReader lines(from, hints.encoding, meter.part(0, 0));
  CleanTable table{find_header(lines, hints), {}, {}};
  Cleaner cleaner(table.header, lines, hints.bad_is_blank);
  lines.report_to(meter);

  File copy(to, "wb");
  std::string out;
  Row row = table.header.names;
  row.resize(cleaner.columns());
  do {
    append_row(out, row);
    if (out.size() < (1 << 16)) continue;
    copy.write(out);
    out.clear();
  } while (cleaner.next(row));
  copy.write(out);
  copy.close();

  table.header.geographic = table.header.geographic || cleaner.sample().in_degrees;
  table.marks = cleaner.sample().marks;
  if (lines.encoding_is_guessed()) table.warnings.push_back(warning_on_guess());
  if (cleaner.bad_coordinates() > 0) {
    table.warnings.push_back(counted(cleaner.bad_coordinates(), "unreadable coordinate") + " taken as blank");
  }
  return table;
}

}  // namespace spread::gis
