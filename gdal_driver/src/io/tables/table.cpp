#include "io/tables/table.hpp"

#include <algorithm>

#include "map/text/text.hpp"

namespace spread::gis {

bool is_blank(const Row& row) { return used_columns(row) == 0; }

std::size_t used_columns(const Row& row) {
  return row.rend() -
         std::find_if(row.rbegin(), row.rend(), [](auto& cell) { return !trimmed(cell).empty(); });
}

void TableInMemory::rewind(Meter meter) {
  meter_ = meter;
  read_ = 0;
}

bool TableInMemory::next(Row& row) {
  if (read_ == rows_.size()) return false;
  meter_.report(static_cast<double>(read_) / rows_.size());
  row = rows_[read_++].cells;
  row.resize(names.size());
  return true;
}

std::string TableInMemory::place() const { return noun_ + " " + std::to_string(rows_.at(read_ - 1).number); }

}  // namespace spread::gis
