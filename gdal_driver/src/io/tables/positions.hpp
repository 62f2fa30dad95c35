// Rewrites the coordinates in each row of a table as GDAL reads them.
#pragma once

#include <string>

#include "io/tables/layout.hpp"

namespace spread::gis {

class PositionCleaner {
 public:
  PositionCleaner(const Table& table, const Layout& layout, const Hints& hints)
      : table_(table), layout_(layout), hints_(hints) {}

  // Coordinates become plain numbers. Those that share a cell stay there, and are also added as x and y.
  // Throws an error that names the row, unless what is bad is taken as blank.
  void clean(Row& row);

  std::size_t unreadable() const { return unreadable_; }
  int srid() const { return srid_; }

 private:
  void clean_axis(Row& row, std::size_t column, Axis axis);
  void split_cell(Row& row);
  void clean_geometry(Row& row);
  bool is_possible(const Angle& angle, Axis axis) const;
  void reject(const Row& row, std::size_t column, std::string_view complaint);

  const Table& table_;
  const Layout& layout_;
  const Hints& hints_;
  std::size_t unreadable_ = 0;
  int srid_ = 0;
};

}  // namespace spread::gis
