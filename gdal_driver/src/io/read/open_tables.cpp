#include "io/read/open_tables.hpp"

#include <algorithm>
#include <functional>

#include "io/read/file_kind.hpp"
#include "io/tables/clean_copy.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/darwin_core.hpp"
#include "io/tables/json_records.hpp"
#include "io/tables/sheets.hpp"
#include "io/tables/top_rows.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

constexpr int wgs84 = 4326;

// Beside a shapefile of the same name, the .prj is that one's.
std::string prj_beside(const std::string& path) {
  const std::string prj = sibling(path, "prj");
  return exists(prj) && !exists(sibling(path, "shp")) ? prj : "";
}

std::string first_line_of(const std::string& path) {
  std::string line;
  LineReader(path, {}, {}).next(line);
  return line;
}

// Empty if it is unknown. PostGIS numbers Esri's systems as Esri does.
std::string crs_numbered(int srid) {
  const ErrorTrap quiet;
  const OwnedSrs crs(OSRNewSpatialReference(nullptr));
  for (const char* authority : {"EPSG:", "ESRI:"}) {
    std::string code = authority + std::to_string(srid);
    if (OSRSetFromUserInput(crs.get(), code.c_str()) == OGRERR_NONE) return code;
  }
  return "";
}

std::string subject_of(const CleanCopy& copy) {
  const Layout& layout = copy.layout;
  const std::string x = in_quotes(copy.names[layout.x]);
  return layout.kind == Layout::Kind::two_columns ? x + " and " + in_quotes(copy.names[layout.y]) + " are"
                                                  : x + " is";
}

void write_prj(const CleanCopy& copy, const std::string& path, const Hints& hints, Opened& opened) {
  if (copy.layout.kind == Layout::Kind::none) return;
  const bool assumed = hints.crs == StatedCrs::unstated && copy.epsg == 0 && copy.layout.in_degrees;
  if (assumed) {
    opened.notes.push_back(subject_of(copy) + " taken as WGS 84; " + hints.words.option("a_srs") +
                           " names another CRS");
  } else if (!copy.layout.evident) {
    opened.notes.push_back(subject_of(copy) + " taken as the coordinates");
  }
  if (hints.crs != StatedCrs::unstated || (copy.epsg == 0 && !assumed)) return;
  const std::string crs = crs_numbered(assumed ? wgs84 : copy.epsg);
  if (crs.empty()) {
    throw std::runtime_error("no CRS is known by the number " + std::to_string(copy.epsg) +
                             ": name it, as in " + hints.words.setting("a_srs", "EPSG:4326"));
  }
  write_file(sibling(path, "prj"), crs);
}

// `prj` may be empty.
OwnedDataset open_copy(Table& table, const std::string& path, const std::string& prj,
                       std::vector<std::string> options, const Hints& hints, Meter meter, Opened& opened) {
  const CleanCopy copy = write_clean_copy(table, path, hints, meter);
  write_file(sibling(path, "csvt"), '"' + joined(copy.types, "\",\"") + "\"\n");
  write_prj(copy, path, hints, opened);
  if (!prj.empty()) copy_file_or_folder(prj, sibling(path, "prj"), meter);

  for (const char* answered : {"ENCODING", "SEPARATOR", "HEADERS", "X_POSSIBLE_NAMES", "Y_POSSIBLE_NAMES",
                               "GEOM_POSSIBLE_NAMES", "COORDINATE_ORDER", "AUTODETECT_TYPE", "FIELD_TYPES"}) {
    take_option(options, answered);
  }
  const Layout& layout = copy.layout;
  GeometryColumns& columns = opened.columns.emplace_back();
  if (layout.kind == Layout::Kind::two_columns)
    columns = {copy.names[layout.x], copy.names[layout.y], "", names_degrees(copy.names[layout.x])};
  if (layout.kind == Layout::Kind::geometry)
    add_default(options, "GEOM_POSSIBLE_NAMES", columns.wkt = copy.names[layout.x]);
  // The two that the copy has added are not the user's.
  if (layout.kind == Layout::Kind::one_column) add_default(options, "KEEP_GEOM_COLUMNS", "NO");
  add_default(options, "HEADERS", "YES");
  add_default(options, "MAX_LINE_SIZE", "-1");
  opened.has_decimal_commas = opened.has_decimal_commas || layout.marks.only_commas();
  opened.warnings.insert(opened.warnings.end(), copy.warnings.begin(), copy.warnings.end());
  return open_with_gdal(path, options, opened);
}

std::string copy_of(const std::string& path, Opened& opened) {
  return scratch_folder(path, opened) + "/" + stem_of(without_gz(path)) + ".csv";
}

// Those that have coordinates, or whose coordinates are in doubt. Throws the first one's error if none have.
void keep_sheets_with_coordinates(std::vector<Sheet>& sheets, const Hints& hints,
                                  std::vector<std::string>& left_out) {
  std::string first_error;
  std::erase_if(sheets, [&](Sheet& sheet) {
    try {
      layout_of(sheet.table, hints);
    } catch (const NoCoordinates& error) {
      if (first_error.empty()) first_error = "in sheet " + in_quotes(sheet.name) + ", " + error.what();
      left_out.push_back(in_quotes(sheet.name));
      return true;
    } catch (const std::runtime_error&) {
      return false;  // copying it will tell
    }
    return false;
  });
  if (sheets.empty()) throw NoCoordinates(first_error);
}

OwnedDataset dataset_in_memory() {
  const char* driver = GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 11, 0) ? "MEM" : "Memory";
  return OwnedDataset(GDALCreate(GDALGetDriverByName(driver), "", 0, 0, 0, GDT_Unknown, nullptr));
}

}  // namespace

void open_text_table(const std::string& path, const std::vector<std::string>& options, Hints hints,
                     Meter meter, Opened& opened) {
  const std::string prj = prj_beside(path);
  if (!prj.empty()) opened.files.push_back(prj);
  if (!prj.empty() && hints.crs == StatedCrs::unstated)
    hints.crs =
        first_line_of(prj).find("PROJ") == std::string::npos ? StatedCrs::geographic : StatedCrs::projected;
  TextTable table(path, darwin_core_description(path), hints, meter.part(0, 0));
  if (const std::string csvt = sibling(path, "csvt"); exists(csvt)) {
    opened.files.push_back(csvt);
    for (const std::string& type : names_on(first_line_of(csvt), ','))
      table.types.push_back(type.empty() ? "String" : type);
  }
  opened.dataset = open_copy(table, copy_of(path, opened), prj, options, hints, meter, opened);
}

void open_workbook(const std::string& path, const std::vector<std::string>& options, const Hints& hints,
                   Meter meter, Opened& opened) {
  std::vector<Sheet> sheets = read_sheets(path, hints, meter.part(0, 0));
  std::vector<std::string> left_out;
  const auto is_wanted = [&](const Sheet& sheet) { return has_word(hints.layers, sheet.name); };
  if (std::any_of(sheets.begin(), sheets.end(), is_wanted)) std::erase_if(sheets, std::not_fn(is_wanted));
  keep_sheets_with_coordinates(sheets, hints, left_out);
  if (!left_out.empty())
    opened.notes.push_back("sheets with no coordinates are left out: " + joined(left_out));

  opened.dataset = dataset_in_memory();
  const std::string folder = scratch_folder(path, opened);
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    try {
      const OwnedDataset copy =
          open_copy(sheets[i].table, folder + "/" + std::to_string(i) + ".csv", "", options, hints,
                    meter.part(1.0 * i / sheets.size(), (i + 1.0) / sheets.size()), opened);
      GDALDatasetCopyLayer(opened.dataset.get(), GDALDatasetGetLayer(copy.get(), 0), sheets[i].name.c_str(),
                           nullptr);
    } catch (const Cancelled&) {
      throw;
    } catch (const std::runtime_error& error) {
      throw std::runtime_error("in sheet " + in_quotes(sheets[i].name) + ", " + error.what());
    }
  }
}

void open_table(Table& table, const std::string& path, const std::vector<std::string>& options,
                const Hints& hints, Meter meter, Opened& opened) {
  opened.dataset = open_copy(table, copy_of(path, opened), "", options, hints, meter, opened);
}

bool holds_coordinates(const std::string& path, const Hints& hints, Meter meter) {
  Hints strict = hints;
  strict.needs_coordinates = true;
  const auto has_them = [&](Table& table) {
    try {
      layout_of(table, strict);
    } catch (const NoCoordinates&) {
      return false;
    } catch (const BadTable&) {
      return !pairs_named_in(table.names).empty();
    } catch (const std::runtime_error&) {
      return true;  // but they are in doubt
    }
    return true;
  };
  const ErrorTrap quiet;
  try {
    if (kind_by_name(path) == FileKind::workbook) {
      std::vector<Sheet> sheets = read_sheets(path, hints, meter);
      return std::any_of(sheets.begin(), sheets.end(), [&](Sheet& sheet) { return has_them(sheet.table); });
    }
    if (kind_by_name(path) == FileKind::json) {
      if (is_known_to_gdal(path)) return true;
      auto records = read_records(path, meter);
      return records && has_them(*records);
    }
    TextTable table(path, darwin_core_description(path), hints, meter);
    return has_them(table);
  } catch (const Cancelled&) {
    throw;
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace spread::gis
