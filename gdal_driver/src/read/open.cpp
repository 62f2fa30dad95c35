#include "read/open.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "read/shapefile.hpp"
#include "read/text_table.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace spread::gis {
namespace {

constexpr std::uint64_t largest_table_in_memory = 16 << 20;

bool has_extension(const std::string& path, std::initializer_list<const char*> extensions) {
  return std::find(extensions.begin(), extensions.end(), extension_of(path)) != extensions.end();
}

std::string without_gz(const std::string& path) {
  return extension_of(path) == "gz" ? path.substr(0, path.size() - 3) : path;
}

bool is_text_table(const std::string& path) {
  if (extension_of(path) == "tab") return !exists(sibling(path, "dat")) && !exists(sibling(path, "map"));
  return has_extension(without_gz(path), {"csv", "tsv", "psv", "txt"});
}

// The dataset in a zip archive: a folder of shapefiles, or else its only other likely file.
std::string path_in_archive(const std::string& archive) {
  const ErrorTrap quiet;
  const std::string root = "/vsizip/{" + archive + "}";
  std::vector<std::string> entries = strings_of(CPLStringList(VSIReadDirRecursive(root.c_str())).List());
  if (entries.empty()) throw std::runtime_error("the archive is empty, cut short or corrupt");
  std::erase_if(entries, [](const std::string& entry) { return name_of_file(entry).starts_with("._"); });

  const auto among = [&](auto test) {
    std::vector<std::string> found;
    for (const std::string& entry : entries) {
      const std::string path = extension_of(entry) == "shp" ? CPLGetPath(entry.c_str()) : entry;
      if (test(entry) && std::find(found.begin(), found.end(), path) == found.end()) found.push_back(path);
    }
    return found;
  };
  auto found = among([](auto& entry) { return has_extension(entry, {"shp", "gpkg", "geojson", "fgb"}); });
  if (found.empty()) found = among([](auto& entry) { return name_of_file(entry) == "occurrence.txt"; });
  if (found.empty()) found = among([](auto& entry) { return has_extension(entry, {"csv", "tsv"}); });
  if (found.empty()) found = among([](auto& entry) { return entry.ends_with(".gdb/"); });
  if (found.empty())
    found = among([](auto& entry) { return has_extension(entry, {"txt", "json", "kml", "gml"}); });
  if (found.size() > 1) {
    throw std::runtime_error("the archive holds " + joined(found) + ": name one, as in /vsizip/" + archive +
                             "/" + found[0]);
  }
  std::string path = found.empty() ? root : root + "/" + found[0];
  if (path.ends_with('/')) path.pop_back();
  return path;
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

void open_table(const std::string& path, std::vector<std::string> options, TableHints hints, Meter meter,
                Opened& opened) {
  hints.encoding = option_value(options, "ENCODING");
  hints.x_names = option_value(options, "X_POSSIBLE_NAMES");
  hints.y_names = option_value(options, "Y_POSSIBLE_NAMES");
  hints.geometry_names = option_value(options, "GEOM_POSSIBLE_NAMES");
  std::erase_if(options, [](const std::string& option) {
    const std::string name = lower_case(option.substr(0, option.find('=')));
    return name == "encoding" || name == "separator" || name == "x_possible_names" ||
           name == "y_possible_names" || name == "geom_possible_names";
  });

  const std::string folder =
      size_of(path) <= largest_table_in_memory ? "/vsimem" : std::filesystem::temp_directory_path();
  opened.scratch = std::make_unique<TemporaryFolder>(folder + "/ogrspread-");
  const std::string copy = opened.scratch->path() + "/" + stem_of(without_gz(path)) + ".csv";
  CleanTable table = clean_table(path, copy, hints, meter);
  for (const char* extension : {"csvt", "prj"}) {
    const std::string beside = sibling(path, extension);
    if (!exists(beside)) continue;
    copy_file_or_folder(beside, sibling(copy, extension), meter);
    opened.files.push_back(beside);
  }

  const TableHeader& header = table.header;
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
  opened.notes = std::move(table.notes);
  opened.warnings = std::move(table.warnings);
  opened.dataset = open_with_gdal(copy, options, opened);
}

void open_other(const std::string& path, std::vector<std::string> options, Opened& opened) {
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
  const std::string encoding = overlooked_encoding(opened.dataset.get());
  if (encoding.empty() || !option_value(options, "ENCODING").empty()) return;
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
      if (extension_of(path) == "zip") path = path_in_archive(path);
      if (extension_of(path) == "gz") path = "/vsigzip/" + path;
    }
    if (forced_table || (is_text_table(path) && !is_folder(path))) {
      const ErrorTrap trap;
      open_table(path, std::move(options), std::move(hints), meter, opened);
      trap.check("the file is corrupt");
    } else {
      open_other(path, std::move(options), opened);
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
