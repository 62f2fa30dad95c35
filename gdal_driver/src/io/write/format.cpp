#include "io/write/format.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <array>

#include "io/read/open.hpp"
#include "map/options/length.hpp"
#include "map/text/text.hpp"
#include "support/files.hpp"

namespace spread::gis {
namespace {

std::string item(GDALDriverH driver, const char* key) {
  const char* value = GDALGetMetadataItem(driver, key, nullptr);
  return value != nullptr ? value : "";
}

bool writes_vectors(GDALDriverH driver) {
  return !item(driver, GDAL_DCAP_VECTOR).empty() && !item(driver, GDAL_DCAP_CREATE).empty();
}

template <class Test>
GDALDriverH first_writer(Test test) {
  for (int i = 0; i < GDALGetDriverCount(); ++i) {
    if (writes_vectors(GDALGetDriver(i)) && test(GDALGetDriver(i))) return GDALGetDriver(i);
  }
  return nullptr;
}

GDALDriverH driver_for(const std::string& destination) {
  if (GDALDriverH driver = driver_of_connection(destination)) return driver;
  if (destination == standard_output) return GDALGetDriverByName("GeoJSON");
  const std::string name = lower_case(destination.substr(0, destination.find_last_not_of('/') + 1));
  if (extension_of(name) == "tsv") return GDALGetDriverByName("CSV");
  GDALDriverH driver = first_writer([&](GDALDriverH candidate) {
    const CPLStringList extensions(CSLTokenizeString(item(candidate, GDAL_DMD_EXTENSIONS).c_str()));
    const std::vector<std::string> known = strings_of(extensions.List());
    return std::any_of(known.begin(), known.end(),
                       [&](auto& extension) { return name.ends_with("." + extension); });
  });
  if (driver != nullptr) return driver;
  if (extension_of(name) == "pmtiles")
    throw UsageError(
        "PMTiles needs GDAL 3.8 or later, with its driver: write a .mbtiles file, or a folder with -f MVT");
  const bool stream = name.starts_with("/vsistdout") || name.starts_with("/dev/");
  if (!stream && (extension_of(name).empty() || is_folder(destination)))
    return GDALGetDriverByName("ESRI Shapefile");
  throw UsageError("the name '" + destination +
                   "' does not tell its format: end it in .gpkg, .shp, .geojson, " +
                   ".fgb or .csv, or pass -f");
}

bool is_on(const Format& format, const char* option, bool by_default) {
  return CPLFetchBool(c_list(format.layer_options).data(), option, by_default);
}

bool has_schemas(const Format& format) {
  return format.name == "PostgreSQL" && is_on(format, "EXTRACT_SCHEMA_FROM_LAYER_NAME", true);
}

void describe(Format& format, const std::string& destination) {
  const auto among = [&](std::initializer_list<const char*> names) {
    return std::find(names.begin(), names.end(), format.name) != names.end();
  };
  format.is_sqlite = among({"GPKG", "SQLite"});
  format.launders =
      among({"PostgreSQL", "SQLite", "MySQL", "MSSQLSpatial"}) && is_on(format, "LAUNDER", true);
  format.is_container = among({"GPKG", "SQLite", "OpenFileGDB", "XLSX", "ODS"}) ||
                        lower_case(destination).ends_with(".shp.zip") ||
                        driver_of_connection(destination) != nullptr;
  format.is_tiles = among({"MVT", "MBTiles", "PMTiles"});
  format.is_folder = among({"OpenFileGDB"}) || (among({"MVT"}) && extension_of(destination) != "mbtiles");
  format.file_per_layer = among({"ESRI Shapefile", "CSV", "FlatGeobuf", "MapInfo File"});
  format.holds_one_layer = among({"GeoJSON"}) || (format.file_per_layer && destination == standard_output) ||
                           (among({"FlatGeobuf"}) && extension_of(destination) == "fgb");
  format.always_wgs84 = among({"GeoJSONSeq", "KML", "LIBKML", "GPX"}) ||
                        (among({"GeoJSON"}) && is_on(format, "RFC7946", false));
  format.needs_geometry_columns =
      among({"CSV", "XLSX", "ODS"}) && option_value(format.layer_options, "GEOMETRY").empty();
  format.needs_geometry = among({"FlatGeobuf"}) && GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 7, 0);
  format.snaps_to_grid = among({"MapInfo File", "DGN", "OpenFileGDB"}) && extension_of(destination) != "mif";
  if (among({"DXF"})) format.fixed_fields = std::vector<std::string>{"Layer", "Linetype", "Text"};
  if (among({"DGN"}))
    format.fixed_fields = std::vector<std::string>{"Level", "ColorIndex", "Weight", "Style", "Text"};
  const auto decimals = to_number(option_value(format.layer_options, "COORDINATE_PRECISION"));
  if (decimals && *decimals >= 0 && *decimals < 12) format.decimals = static_cast<int>(*decimals);
}

bool makes_one_file(const Format& format) {
  return !format.is_folder && item(format.driver, GDAL_DMD_CONNECTION_PREFIX).empty() &&
         !has_word(std::array{"ESRI Shapefile", "MapInfo File"}, format.name);
}

void add_defaults(Format& format, const std::string& destination) {
  std::vector<std::string>& options = format.default_options;
  if (format.name == "ESRI Shapefile") add_default(options, "ENCODING", "UTF-8");
  // Its index would put the features in another order.
  if (format.name == "FlatGeobuf") add_default(options, "SPATIAL_INDEX", "NO");
  if (format.name == "CSV") add_default(options, "STRING_QUOTING", "IF_NEEDED");
  if (format.name == "CSV" && extension_of(destination) == "tsv") add_default(options, "SEPARATOR", "TAB");
  if (format.name == "GPX") add_default(format.dataset_options, "GPX_USE_EXTENSIONS", "YES");
  if (format.name == "GML" && destination == standard_output)
    add_default(format.dataset_options, "XSISCHEMA", "OFF");
  // RFC 7946 rounds to a centimetre by default.
  if (format.name.starts_with("GeoJSON") && format.always_wgs84)
    add_default(options, "COORDINATE_PRECISION", "15");
}

}  // namespace

std::string Format::qualified(const std::string& layer) const {
  const std::string schema = option_value(layer_options, "SCHEMA");
  return has_schemas(*this) && !schema.empty() ? schema + "." + layer.substr(layer.find('.') + 1) : layer;
}

std::string Format::laundered(std::string layer) const {
  if (!launders) return layer;
  const std::size_t start = has_schemas(*this) ? layer.find('.') + 1 : 0;
  std::string table = lower_case(layer.substr(start));
  std::replace_if(
      table.begin(), table.end(), [](char c) { return c == '-' || c == '#' || c == '\''; }, '_');
  return layer.replace(start, table.size(), table);
}

std::string Format::extension() const {
  const std::string extensions = item(driver, GDAL_DMD_EXTENSIONS);
  return extensions.substr(0, extensions.find(' '));
}

std::string Format::file_of_layer(const std::string& folder, const std::string& layer) const {
  return folder + "/" + layer + "." + extension();
}

Format choose_format(const std::string& driver, const std::string& destination,
                     std::vector<std::string> layer_options, std::vector<std::string> dataset_options) {
  Format format;
  format.driver = driver.empty() ? driver_for(destination) : GDALGetDriverByName(driver.c_str());
  if (format.driver == nullptr || !writes_vectors(format.driver)) {
    throw UsageError("-f: " + in_quotes(driver) + " is not a vector format that GDAL writes; see --formats");
  }
  format.name = GDALGetDriverShortName(format.driver);
  format.layer_options = std::move(layer_options);
  format.dataset_options = std::move(dataset_options);
  describe(format, destination);
  add_defaults(format, destination);
  if (destination == standard_output && !makes_one_file(format)) {
    throw UsageError(format.name + " is not one file, and cannot go to standard output: name the output");
  }
  return format;
}

GDALDriverH driver_of_connection(const std::string& name) {
  if (name.starts_with("postgresql://")) return GDALGetDriverByName("PostgreSQL");
  return first_writer([&](GDALDriverH driver) {
    const std::string prefix = item(driver, GDAL_DMD_CONNECTION_PREFIX);
    return !prefix.empty() && same_word(name.substr(0, prefix.size()), prefix);
  });
}

}  // namespace spread::gis
