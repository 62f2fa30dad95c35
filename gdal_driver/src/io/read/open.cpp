#include "io/read/open.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <filesystem>

#include "io/read/archive.hpp"
#include "io/read/shapefile.hpp"
#include "io/tables/encoding.hpp"
#include "io/tables/text_table.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

constexpr std::uint64_t largest_copy_in_memory = 16 << 20;

std::string without_gz(const std::string& path) {
  return extension_of(path) == "gz" ? path.substr(0, path.size() - 3) : path;
}

bool is_text_table(const std::string& path) {
  if (extension_of(path) == "tab") return !exists(sibling(path, "dat")) && !exists(sibling(path, "map"));
  return has_extension(without_gz(path), {"csv", "tsv", "psv", "txt"});
}

OwnedDataset open_with_gdal(const std::string& path, const std::vector<std::string>& options,
                            Opened& opened) {
  ErrorTrap trap;
  OwnedDataset dataset(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY | GDAL_OF_VERBOSE_ERROR,
                                  nullptr, c_list(options).data(), nullptr));
  if (trap.failed()) throw std::runtime_error(trap.first_failure());
  if (!dataset) throw std::runtime_error("GDAL finds no vector data in it");
  trap.move_warnings_to(opened.warnings);
  return dataset;
}

// A source is read twice, and a pipe can be read only once.
std::string spool(const std::string& pipe, Meter& meter, Opened& opened) {
  opened.spool = std::make_unique<TemporaryFolder>(std::filesystem::temp_directory_path() / "ogrspread-");
  std::string copy = opened.spool->path() + "/" + (pipe.ends_with('/') ? "stdin" : name_of_file(pipe));
  copy_file_or_folder(pipe, copy, meter);
  return copy;
}

std::string scratch_folder(const std::string& to_copy, Opened& opened) {
  const std::string parent =
      size_of(to_copy) <= largest_copy_in_memory ? "/vsimem" : std::filesystem::temp_directory_path();
  opened.scratch = std::make_unique<TemporaryFolder>(parent + "/ogrspread-");
  return opened.scratch->path();
}

std::string take_option(std::vector<std::string>& options, const char* name) {
  std::string value = option_value(options, name);
  std::erase_if(options, [&](const std::string& option) {
    return same_word(option.substr(0, option.find('=')), name);
  });
  return value;
}

// Windows tools save JSON in UTF-16 or their code page.
void open_json(std::string path, std::vector<std::string> options, Meter meter, Opened& opened) {
  LineReader text(path, take_option(options, "ENCODING"), meter.part(0, 0));
  if (text.encoding_is_guessed()) opened.warnings.push_back(warning_on_guess());
  if (text.encoding() != "UTF-8") {
    path = scratch_folder(path, opened) + "/" + name_of_file(path);
    text.copy_to(path);
  }
  opened.dataset = open_with_gdal(path, options, opened);
}

void open_table(const std::string& path, std::vector<std::string> options, TableHints hints, Meter meter,
                Opened& opened) {
  hints.encoding = take_option(options, "ENCODING");
  hints.x_names = take_option(options, "X_POSSIBLE_NAMES");
  hints.y_names = take_option(options, "Y_POSSIBLE_NAMES");
  hints.geometry_names = take_option(options, "GEOM_POSSIBLE_NAMES");
  take_option(options, "SEPARATOR");  // the header shows it
  const std::string copy = scratch_folder(path, opened) + "/" + stem_of(without_gz(path)) + ".csv";
  CleanTable table = clean_table(path, copy, hints, meter);
  for (const char* extension : {"csvt", "prj"}) {
    const std::string beside = sibling(path, extension);
    // Beside a shapefile of the same name, the .prj is that one's.
    if (!exists(beside) || (extension_of(beside) == "prj" && exists(sibling(path, "shp")))) continue;
    copy_file_or_folder(beside, sibling(copy, extension), meter);
    opened.files.push_back(beside);
  }

  const TableHeader& header = table.header;
  opened.has_decimal_commas = table.marks.only_commas();
  opened.assumed_wgs84 = header.geographic && !exists(sibling(copy, "prj"));
  if (opened.assumed_wgs84) write_file(sibling(copy, "prj"), SRS_WKT_WGS84_LAT_LONG);
  const auto use_column = [&](std::optional<std::size_t> column, const char* option, std::string& name) {
    if (column) add_default(options, option, name = header.names[*column]);
  };
  use_column(header.x, "X_POSSIBLE_NAMES", opened.columns.x);
  use_column(header.y, "Y_POSSIBLE_NAMES", opened.columns.y);
  use_column(header.geometry, "GEOM_POSSIBLE_NAMES", opened.columns.wkt);
  add_default(options, "HEADERS", "YES");
  add_default(options, "MAX_LINE_SIZE", "-1");
  opened.warnings = std::move(table.warnings);
  opened.dataset = open_with_gdal(copy, options, opened);
}

void open_other(const std::string& path, std::vector<std::string> options, Meter meter, Opened& opened) {
  if (extension_of(path) == "shp" && exists(path) && !is_folder(path)) check_shapefile_is_whole(path);
  opened.dataset = open_with_gdal(path, options, opened);
  for (const std::string& file : files_of(opened.dataset.get())) opened.files.push_back(file);
  if (driver_name(opened.dataset.get()) != "ESRI Shapefile") return;

  // GDAL passes over a shapefile in a folder if it cannot open it.
  for (const std::string& name : is_folder(path) ? names_in(path) : std::vector<std::string>()) {
    if (extension_of(name) == "shp" && !name.starts_with("._")) {
      check_shapefile_is_whole(std::filesystem::path(path) / name);
    }
  }
  if (!option_value(options, "ENCODING").empty()) return;
  const std::string encoding = overlooked_encoding(opened.dataset.get(), opened.warnings, meter);
  if (encoding.empty()) return;
  add_default(options, "ENCODING", encoding);
  opened.dataset = open_with_gdal(path, options, opened);
}

}  // namespace

Opened open_vector(const std::string& name, std::vector<std::string> options, TableHints hints, Meter meter) {
  const bool forced_table = same_word(name.substr(0, 4), "CSV:");
  std::string path = forced_table ? name.substr(4) : name;
  Opened opened;
  opened.files = {path};
  try {
    if (path == "/vsistdin/" || is_stream(path)) path = spool(path, meter, opened);
    if (!is_virtual(path) && exists(path) && !is_folder(path)) {
      if (size_of(path) == 0) throw std::runtime_error("the file is empty");
      if (extension_of(path) == "zip") path = path_in_archive(path, meter.part(0, 0));
      if (extension_of(path) == "gz") path = "/vsigzip/" + path;
    }
    if (forced_table || (is_text_table(path) && !is_folder(path))) {
      const ErrorTrap trap;
      open_table(path, std::move(options), std::move(hints), meter, opened);
      trap.check("the file is corrupt");
    } else if (has_extension(path, {"geojson", "json"}) && path.find(':') == std::string::npos &&
               exists(path)) {
      open_json(path, std::move(options), meter, opened);
    } else {
      open_other(path, std::move(options), meter.part(0, 0), opened);
    }
  } catch (const Cancelled&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error("cannot read '" + name + "': " + error.what());
  }
  return opened;
}

std::vector<std::string> files_of(GDALDatasetH dataset) {
  return strings_of(CPLStringList(GDALGetFileList(dataset)).List());
}

std::string driver_name(GDALDatasetH dataset) {
  GDALDriverH driver = GDALGetDatasetDriver(dataset);
  return driver != nullptr ? GDALGetDriverShortName(driver) : "";
}

std::string option_value(const std::vector<std::string>& options, const char* name) {
  return CSLFetchNameValueDef(c_list(options).data(), name, "");
}

void add_default(std::vector<std::string>& options, const char* name, const std::string& value) {
  if (CSLFindName(c_list(options).data(), name) < 0) options.push_back(name + ("=" + value));
}

}  // namespace spread::gis
