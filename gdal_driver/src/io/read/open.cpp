#include "io/read/open.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <filesystem>

#include "io/read/archive.hpp"
#include "io/read/file_kind.hpp"
#include "io/read/open_tables.hpp"
#include "io/read/shapefile.hpp"
#include "io/tables/encoding.hpp"
#include "io/tables/json_records.hpp"
#include "io/tables/line_reader.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

using OpenOptions = std::vector<std::string>;

// A source is read twice, and a pipe can be read only once.
std::string spool(const std::string& pipe, Meter& meter, Opened& opened) {
  opened.spool = std::make_unique<TemporaryFolder>(std::filesystem::temp_directory_path() / "ogrspread-");
  const std::string copy = opened.spool->path() + "/" + (pipe.ends_with('/') ? "stdin" : name_of_file(pipe));
  copy_file_or_folder(pipe, copy, meter);
  const std::string extension = extension_of(copy).empty() ? extension_by_content(copy) : "";
  std::string named = extension.empty() ? copy : copy + "." + extension;
  std::filesystem::rename(copy, named);
  return named;
}

void read_hints(const OpenOptions& options, Hints& hints) {
  hints.encoding = option_value(options, "ENCODING");
  hints.x_names = option_value(options, "X_POSSIBLE_NAMES");
  hints.y_names = option_value(options, "Y_POSSIBLE_NAMES");
  hints.geometry_names = option_value(options, "GEOM_POSSIBLE_NAMES");
  const std::string types = option_value(options, "AUTODETECT_TYPE");
  hints.detect_types = !types.empty() && CPLTestBool(types.c_str());
  if (const std::string order = option_value(options, "COORDINATE_ORDER"); !order.empty()) {
    if (bare_word(order) != "latlon" && bare_word(order) != "lonlat")
      throw std::runtime_error("COORDINATE_ORDER is LAT_LON or LON_LAT, not " + in_quotes(order));
    hints.latitude_first = bare_word(order) == "latlon";
  }
}

// Windows tools save JSON in UTF-16 or their code page.
std::string json_in_utf8(const std::string& path, const Hints& hints, Meter meter, Opened& opened) {
  LineReader text(path, hints, meter);
  if (text.encoding() == "UTF-8" && count_utf8(path, 0, meter).invalid == 0) return path;
  std::string copy = scratch_folder(path, opened) + "/" + name_of_file(without_gz(path));
  text.copy_to(copy);
  for (const std::string& warning : text.warnings()) opened.warnings.push_back(warning);
  return copy;
}

void open_json(const std::string& original, OpenOptions options, const Hints& hints, Meter meter,
               Opened& opened) {
  take_option(options, "ENCODING");
  const std::string path = json_in_utf8(original, hints, meter.part(0, 0), opened);
  const auto open_records = [&] {
    auto records = read_records(path, meter.part(0, 0));
    if (!records) throw std::runtime_error("it is neither GeoJSON nor a list of records");
    open_table(*records, path, options, hints, meter, opened);
  };
  if (!is_known_to_gdal(path)) return open_records();
  try {
    opened.dataset = open_with_gdal(path, options, opened);
  } catch (const std::runtime_error&) {
    if (extension_of(without_gz(path)).starts_with("geo")) throw;
    open_records();  // GDAL takes those that hold a geometry for GeoJSON
  }
}

void open_other(const std::string& path, std::vector<std::string> options, const Hints& hints, Meter meter,
                Opened& opened) {
  if (extension_of(path) == "shp" && exists(path) && !is_folder(path)) check_shapefile_is_whole(path);
  add_default(options, "@WRITE_GFS", "NO");  // or GDAL leaves a file beside a GML source
  opened.dataset = open_with_gdal(path, options, opened);
  if (is_postgres(opened.dataset.get())) opened.abortable = std::make_unique<Abortable>(opened.dataset.get());
  for (const std::string& file : files_of(opened.dataset.get())) opened.files.push_back(file);
  if (driver_name(opened.dataset.get()) != "ESRI Shapefile") return;

  // GDAL passes over a shapefile in a folder if it cannot open it.
  for (const std::string& name : is_folder(path) ? names_in(path) : std::vector<std::string>()) {
    if (extension_of(name) == "shp" && !name.starts_with("._")) {
      check_shapefile_is_whole(std::filesystem::path(path) / name);
    }
  }
  if (!hints.encoding.empty()) return;
  const std::string encoding = overlooked_encoding(opened.dataset.get(), hints, opened.warnings, meter);
  if (encoding.empty()) return;
  add_default(options, "ENCODING", encoding);
  opened.dataset = open_with_gdal(path, options, opened);
}

// GDAL's prefix for a format, as in CSV:wells.dat, overrides the file's name.
FileKind take_prefix(std::string& path) {
  for (const auto& [prefix, kind] :
       {std::pair{std::string_view("CSV:"), FileKind::text_table}, {"GeoJSON:", FileKind::json}}) {
    if (!same_word(path.substr(0, prefix.size()), prefix)) continue;
    if (kind == FileKind::json && !exists(path.substr(prefix.size()))) continue;
    path.erase(0, prefix.size());
    return kind;
  }
  return FileKind::other;
}

// Takes `path` into an archive or through gzip, to the data itself.
FileKind unpack(std::string& path, const Hints& hints, Meter meter) {
  if (is_folder(path)) {
    if (!exists(path + "/meta.xml") && !exists(path + "/stops.txt")) return FileKind::other;
    path = path_in_archive(path, hints, meter);
  }
  FileKind kind = kind_by_name(path);
  if (is_folder(path) || (kind != FileKind::text_table && !exists(path))) return FileKind::other;
  if (!is_virtual(path) && exists(path) && size_of(path) == 0) throw std::runtime_error("the file is empty");
  if (kind == FileKind::other && !is_known_to_gdal(path))
    kind = kind_by_name("data." + extension_by_content(path));
  if (kind == FileKind::zip || kind == FileKind::tar) {
    path = path_in_archive((kind == FileKind::zip ? "/vsizip/{" : "/vsitar/{") + path + "}", hints, meter);
    if (is_folder(path)) return FileKind::other;
    kind = kind_by_name(path);
  }
  if (extension_of(path) == "gz" && !path.starts_with("/vsigzip/")) path = "/vsigzip/" + path;
  return kind;
}

void open_path(std::string path, FileKind forced, const OpenOptions& options, const Hints& hints, Meter meter,
               Opened& opened) {
  if (path == "-") path = "/vsistdin/";
  if (path == "/vsistdin/" || is_stream(path)) path = spool(path, meter, opened);
  const FileKind found = unpack(path, hints, meter.part(0, 0));
  const FileKind kind = forced != FileKind::other ? forced : found;
  if (kind == FileKind::json) return open_json(path, options, hints, meter, opened);
  if (kind != FileKind::text_table && kind != FileKind::workbook)
    return open_other(path, options, hints, meter.part(0, 0), opened);

  const ErrorTrap trap;
  if (kind == FileKind::workbook) {
    open_workbook(path, options, hints, meter, opened);
  } else {
    open_text_table(path, options, hints, meter, opened);
  }
  trap.check("the file is corrupt");
}

}  // namespace

Opened open_vector(const std::string& name, const OpenOptions& options, Hints hints, Meter meter) {
  std::string path = name;
  const FileKind forced = take_prefix(path);
  Opened opened;
  opened.files = {path};
  try {
    read_hints(options, hints);
    open_path(path, forced, options, hints, meter, opened);
  } catch (const Cancelled&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error("cannot read '" + name + "': " + error.what());
  }
  return opened;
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

std::string scratch_folder(const std::string& to_copy, Opened& opened) {
  constexpr std::uint64_t largest_copy_in_memory = 16 << 20;
  const std::string parent =
      size_of(to_copy) <= largest_copy_in_memory ? "/vsimem" : std::filesystem::temp_directory_path();
  if (!opened.scratch) opened.scratch = std::make_unique<TemporaryFolder>(parent + "/ogrspread-");
  return opened.scratch->path();
}

std::string take_option(std::vector<std::string>& options, const char* name) {
  std::string value = option_value(options, name);
  std::erase_if(options, [&](const std::string& option) {
    return same_word(option.substr(0, option.find('=')), name);
  });
  return value;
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
