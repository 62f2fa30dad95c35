// Rows of text under a header: what a CSV, a sheet and a list of JSON records have in common.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "support/meter.hpp"

namespace spread::gis {

using Row = std::vector<std::string>;

// The rows that are looked at to learn what a table holds.
inline constexpr std::size_t sample_rows = 2000;
// The rows in which its header is looked for.
inline constexpr std::size_t longest_title = 200;

bool is_blank(const Row& row);
// Without the empty cells that spreadsheets leave at the end.
std::size_t used_columns(const Row& row);

// Text that cannot be read as rows.
struct BadTable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Table {
 public:
  virtual ~Table() = default;

  // Goes to the first row, and from then on tells this meter how far it is.
  virtual void rewind(Meter meter) = 0;
  // Gives a cell for each name. False at the end. Throws BadTable.
  virtual bool next(Row& row) = 0;
  // Of the present row: "line 7".
  virtual std::string place() const = 0;
  // About the rows that have been read.
  virtual std::vector<std::string> warnings() const { return {}; }

  Row names;
  // As a .csvt names them. None if all cells are just text; an empty one is to be told from the cells.
  std::vector<std::string> types;
};

class TableInMemory final : public Table {
 public:
  explicit TableInMemory(std::string noun) : noun_(std::move(noun)) {}

  void add(std::size_t number, Row row) { rows_.push_back({number, std::move(row)}); }
  void rewind(Meter meter) override;
  bool next(Row& row) override;
  std::string place() const override;

 private:
  struct NumberedRow {
    std::size_t number;
    Row cells;
  };

  std::string noun_;  // for a row
  std::vector<NumberedRow> rows_;
  std::size_t read_ = 0;
  Meter meter_;
};

}  // namespace spread::gis
