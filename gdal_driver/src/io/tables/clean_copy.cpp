#include "io/tables/clean_copy.hpp"

#include <algorithm>

#include "io/tables/column_type.hpp"
#include "io/tables/positions.hpp"
#include "map/text/text.hpp"
#include "support/files.hpp"

namespace spread::gis {
namespace {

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

// Tells each empty type from all the cells of its column.
void detect(std::vector<std::string>& types, Table& table, DecimalMarks marks, Meter meter) {
  std::vector<ColumnType> seen(types.size(), ColumnType(marks));
  table.rewind(meter);
  for (Row row; table.next(row);) {
    for (std::size_t i = 0; i < types.size(); ++i) {
      if (types[i].empty()) seen[i].observe(row[i]);
    }
  }
  for (std::size_t i = 0; i < types.size(); ++i) {
    if (types[i].empty()) types[i] = seen[i].name();
  }
}

// The columns of coordinates are later known by their names, so no other may share one.
Row names_beside(const Layout& layout, Row names) {
  if (layout.kind == Layout::Kind::none) return names;
  const Row distinct = distinct_names(names);
  const std::array own{names[layout.x], names[layout.y]};
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (has_word(own, names[i])) names[i] = distinct[i];
  }
  if (names[layout.x].empty()) names[layout.x] = "field_" + std::to_string(layout.x + 1);
  return names;
}

void mark_coordinates(CleanCopy& copy) {
  const Layout& layout = copy.layout;
  if (layout.kind == Layout::Kind::two_columns) {
    copy.types[layout.x] = "CoordX";
    copy.types[layout.y] = "CoordY";
  } else if (layout.kind != Layout::Kind::none) {
    copy.types[layout.x] = "String";
  }
  if (layout.kind == Layout::Kind::one_column) {
    copy.names.insert(copy.names.end(), {"spr_x", "spr_y"});
    copy.types.insert(copy.types.end(), {"CoordX", "CoordY"});
  }
}

}  // namespace

Layout layout_of(Table& table, const Hints& hints) {
  constexpr std::size_t most_bytes = 16 << 20;
  Sample sample;
  table.rewind({});
  std::size_t bytes = 0;
  for (Row row; sample.size() < sample_rows && bytes < most_bytes && table.next(row);) {
    for (const std::string& cell : row) bytes += sizeof(std::string) + cell.size();
    sample.push_back(row);
  }
  try {
    return find_layout(table.names, sample, hints);
  } catch (const std::runtime_error&) {
    if (hints.needs_coordinates) throw;
    return {};
  }
}

CleanCopy write_clean_copy(Table& table, const std::string& path, const Hints& hints, Meter meter) {
  CleanCopy copy;
  copy.layout = layout_of(table, hints);
  copy.names = names_beside(copy.layout, table.names);
  copy.types = table.types;
  copy.types.resize(copy.names.size(), hints.detect_types ? "" : "String");
  mark_coordinates(copy);
  std::vector<std::size_t> detected;
  for (std::size_t i = 0; i < copy.types.size(); ++i) {
    if (copy.types[i].empty()) detected.push_back(i);
  }
  const double share = detected.empty() ? 0 : 0.4;
  if (!detected.empty()) detect(copy.types, table, copy.layout.marks, meter.part(0, share));
  std::erase_if(detected, [&](std::size_t i) { return copy.types[i] == "String"; });

  File file(path, "wb");
  std::string out;
  append_row(out, copy.names);
  PositionCleaner positions(table, copy.layout, hints);
  table.rewind(meter.part(share, 1));
  for (Row row; table.next(row);) {
    positions.clean(row);
    for (const std::size_t i : detected) row[i] = plain_form(row[i], copy.types[i]);
    append_row(out, row);
    if (out.size() < (1 << 16)) continue;
    file.write(out);
    out.clear();
  }
  file.write(out);
  file.close();

  copy.epsg = positions.srid() != 0 ? positions.srid() : copy.layout.epsg;
  copy.warnings = table.warnings();
  if (positions.unreadable() > 0)
    copy.warnings.push_back(counted(positions.unreadable(), "unreadable coordinate") + " taken as blank");
  return copy;
}

}  // namespace spread::gis
