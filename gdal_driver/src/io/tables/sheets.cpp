#include "io/tables/sheets.hpp"

#include <cpl_conv.h>

#include <algorithm>
#include <array>
#include <map>

#include "io/tables/header_search.hpp"
#include "io/tables/utf8.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"
#include "support/handles.hpp"

namespace spread::gis {
namespace {

std::string cell_of(OGRFeatureH feature, int field) {
  if (OGR_F_IsFieldSetAndNotNull(feature, field) == 0) return "";
  if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field)) == OFTReal)
    return exact_text(OGR_F_GetFieldAsDouble(feature, field));
  return as_utf8(OGR_F_GetFieldAsString(feature, field));
}

// By their numbers, without the blank ones. GDAL has taken the first for the names of its fields.
std::map<std::size_t, Row> rows_of(OGRLayerH layer, Meter& meter) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  const int width = OGR_FD_GetFieldCount(definition);
  std::map<std::size_t, Row> rows;
  for (int i = 0; i < width; ++i) {
    const std::string name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i));
    rows[1].push_back(name == "Field" + std::to_string(i + 1) ? "" : as_utf8(name));
  }
  std::size_t number = 1;
  while (const OwnedFeature feature{OGR_L_GetNextFeature(layer)}) {
    meter.check();
    number = std::max<GIntBig>(number + 1, OGR_F_GetFID(feature.get()));
    for (int i = 0; i < width; ++i) rows[number].push_back(cell_of(feature.get(), i));
  }
  std::erase_if(rows, [](const auto& row) { return is_blank(row.second); });
  return rows;
}

// A wrapped cell's lines are joined by spaces.
Row as_names(Row cells) {
  for (std::string& cell : cells) {
    std::erase(cell, '\r');
    std::replace(cell.begin(), cell.end(), '\n', ' ');
    cell = std::string(trimmed(cell));
  }
  return cells;
}

// GDAL calls a column text if a header below a title, or a blank first cell, has put it off.
std::string type_of(OGRFieldDefnH field, bool is_reliable) {
  if (OGR_Fld_GetSubType(field) == OFSTBoolean) return "Integer(Boolean)";
  if (OGR_Fld_GetType(field) == OFTString && !is_reliable) return "";
  return OGR_GetFieldTypeName(OGR_Fld_GetType(field));
}

void fill(TableInMemory& table, OGRLayerH layer, const Hints& hints, Meter& meter) {
  std::map<std::size_t, Row> rows = rows_of(layer, meter);
  HeaderSearch search(hints);
  for (const auto& [number, cells] : rows) {
    if (number > longest_title || !search.look_at(number, {as_names(cells)})) break;
  }
  const Header header = search.result();
  rows.erase(rows.begin(), rows.upper_bound(header.row));
  std::erase_if(rows, [&](const auto& row) { return row.second == header.names; });
  std::size_t width = used_columns(header.names);
  for (const auto& [number, cells] : rows) width = std::max(width, used_columns(cells));
  table.names = header.names;
  table.names.resize(width);
  for (std::size_t i = 0; i < width; ++i) {
    const bool is_reliable =
        header.row == 1 && !hints.detect_types && rows.contains(2) && !rows[2][i].empty();
    table.types.push_back(type_of(OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), i), is_reliable));
  }
  for (auto& [number, cells] : rows) table.add(number, std::move(cells));
}

}  // namespace

std::vector<Sheet> read_sheets(const std::string& path, const Hints& hints, Meter meter) {
  const ScopedDefault xlsx("OGR_XLSX_HEADERS", "FORCE"), ods("OGR_ODS_HEADERS", "FORCE");
  constexpr std::array<const char*, 3> drivers{"XLSX", "ODS", nullptr};
  const ErrorTrap trap;
  const OwnedDataset workbook(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, drivers.data(), nullptr, nullptr));
  if (!workbook) trap.fail("the workbook is cut short, corrupt or locked with a password");
  std::vector<Sheet> sheets;
  for (int i = 0; i < GDALDatasetGetLayerCount(workbook.get()); ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(workbook.get(), i);
    Sheet sheet{as_utf8(OGR_L_GetName(layer))};
    fill(sheet.table, layer, hints, meter);
    if (!sheet.table.names.empty()) sheets.push_back(std::move(sheet));
  }
  trap.check("the workbook is corrupt");
  if (sheets.empty()) throw std::runtime_error("the workbook is empty");
  return sheets;
}

}  // namespace spread::gis
