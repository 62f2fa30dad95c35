// A delimited text table, as people save it.
#pragma once

#include <optional>
#include <string>

#include "io/tables/hints.hpp"
#include "io/tables/row_reader.hpp"

namespace spread::gis {

struct Dialect {
  char separator = ',';
  std::size_t lines_above = 0;  // the data
  bool padded = false;          // a space follows each separator
  bool never_quoted = false;
};

// What a file beside a table says about it.
struct TableDescription {
  Dialect dialect;
  std::string encoding;
  Row names;                                                  // some may be empty, and the last missing
  std::vector<std::pair<std::string, std::string>> defaults;  // a column's name, and the value of its blanks
};

class TextTable final : public Table {
 public:
  // With no description, its header shows all that. Throws std::runtime_error, which names the line.
  TextTable(const std::string& path, const std::optional<TableDescription>& description, const Hints& hints,
            Meter meter);

  void rewind(Meter meter) override;
  bool next(Row& row) override;
  std::string place() const override { return rows_->place(); }
  std::vector<std::string> warnings() const override { return lines_.warnings(); }

 private:
  void find_header(const Hints& hints);
  void take_names(const TableDescription& description);
  void add_defaults(const TableDescription& description);
  bool has_every_separator();
  void drop_empty_columns();
  void go_to_data();
  void check_width(const Row& row) const;

  LineReader lines_;
  Dialect dialect_;
  Row header_;             // with any empty cells at its end
  std::size_t width_ = 0;  // of the rows in the file
  Row defaults_;           // none, or one for each name
  std::optional<RowReader> rows_;
};

}  // namespace spread::gis
