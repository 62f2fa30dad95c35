// Finds the header among the rows at the top of a table, below any title.
#pragma once

#include <vector>

#include "io/tables/hints.hpp"
#include "io/tables/table.hpp"

namespace spread::gis {

struct Header {
  std::size_t row = 0;      // the number of the last row above the data
  std::size_t reading = 0;  // which of that row's readings it is
  Row names;                // field_1, field_2 and so on if the table starts with its data
};

class HeaderSearch {
 public:
  explicit HeaderSearch(const Hints& hints) : hints_(hints) {}

  // Takes the next row, in each way that it can be split into cells. False once no more are needed.
  bool look_at(std::size_t row, const std::vector<Row>& readings);
  // It has no names if all rows were blank.
  Header result() const;

 private:
  bool names_coordinates(const Row& names) const;

  const Hints& hints_;
  Header named_;   // the widest that names coordinates
  Header widest_;  // above the data
  bool data_began_ = false;
};

}  // namespace spread::gis
