#include "io/write/format.hpp"

#include <cpl_string.h>

#include <algorithm>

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
  const std::string name = lower_case(destination.substr(0, destination.find_last_not_of('/') + 1));
  if (extension_of(name) == "tsv") return GDALGetDriverByName("CSV");
  GDALDriverH driver = first_writer([&](GDALDriverH candidate) {
    const CPLStringList extensions(CSLTokenizeString(item(candidate, GDAL_DMD_EXTENSIONS).c_str()));
    const std::vector<std::string> known = strings_of(extensions.List());
    return std::any_of(known.begin(), known.end(),
                       [&](auto& extension) { return name.ends_with("." + extension); });
  });
  if (driver != nullptr) return driver;
  const bool stream = name.starts_with("/vsistdout") || name.starts_with("/dev/");
  if (!stream && (extension_of(name).empty() || is_folder(destination)))
    return GDALGetDriverByName("ESRI Shapefile");
  throw UsageError("the name '" + destination +
                   "' does not tell its format: end it in .gpkg, .shp, .geojson, " +
                   ".fgb or .csv, or pass -f");
}

void describe(Format& format, const std::string& destination) {
  const auto among = [&](std::initializer_list<const char*> names) {
    return std::find(names.begin(), names.end(), format.name) != names.end();
  };
  const std::string rfc7946 = option_value(format.layer_options, "RFC7946");
  format.is_sqlite = among({"GPKG", "SQLite"});
  format.is_container = among({"GPKG", "SQLite", "OpenFileGDB", "XLSX", "ODS"}) ||
                        lower_case(destination).ends_with(".shp.zip") ||
                        driver_of_connection(destination) != nullptr;
  format.is_folder = among({"OpenFileGDB"});
  format.file_per_layer = among({"ESRI Shapefile", "CSV", "FlatGeobuf", "MapInfo File"});
  format.holds_one_layer =
      among({"GeoJSON"}) || (among({"FlatGeobuf"}) && extension_of(destination) == "fgb");
  format.always_wgs84 = among({"GeoJSONSeq", "KML", "LIBKML", "GPX"}) ||
                        (among({"GeoJSON"}) && !rfc7946.empty() && CPLTestBool(rfc7946.c_str()));
  format.needs_geometry_columns =
      among({"CSV", "XLSX", "ODS"}) && option_value(format.layer_options, "GEOMETRY").empty();
  format.needs_geometry = among({"FlatGeobuf"}) && GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 7, 0);
  format.snaps_to_grid =
      among({"MapInfo File", "MVT", "MBTiles", "DGN", "OpenFileGDB"}) && extension_of(destination) != "mif";
  const auto decimals = to_number(option_value(format.layer_options, "COORDINATE_PRECISION"));
  if (decimals && *decimals >= 0 && *decimals < 12) format.decimals = static_cast<int>(*decimals);
}

void add_defaults(Format& format, const std::string& destination) {
  std::vector<std::string>& options = format.default_options;
  if (format.name == "ESRI Shapefile") add_default(options, "ENCODING", "UTF-8");
  // Its index would put the features in another order.
  if (format.name == "FlatGeobuf") add_default(options, "SPATIAL_INDEX", "NO");
  if (format.name == "CSV") add_default(options, "STRING_QUOTING", "IF_NEEDED");
  if (format.name == "CSV" && extension_of(destination) == "tsv") add_default(options, "SEPARATOR", "TAB");
  // RFC 7946 rounds to a centimetre by default.
  if (format.name.starts_with("GeoJSON") && format.always_wgs84)
    add_default(options, "COORDINATE_PRECISION", "15");
}

}  // namespace

std::string Format::file_of_layer(const std::string& folder, const std::string& layer) const {
  const std::string extensions = item(driver, GDAL_DMD_EXTENSIONS);
  return folder + "/" + layer + "." + extensions.substr(0, extensions.find(' '));
}

Format choose_format(const std::string& driver, const std::string& destination,
                     std::vector<std::string> layer_options) {
  Format format;
  format.driver = driver.empty() ? driver_for(destination) : GDALGetDriverByName(driver.c_str());
  if (format.driver == nullptr || !writes_vectors(format.driver)) {
    throw UsageError("-f: " + in_quotes(driver) + " is not a vector format that GDAL writes; see --formats");
  }
  format.name = GDALGetDriverShortName(format.driver);
  format.layer_options = std::move(layer_options);
  describe(format, destination);
  add_defaults(format, destination);
  return format;
}

GDALDriverH driver_of_connection(const std::string& name) {
  return first_writer([&](GDALDriverH driver) {
    const std::string prefix = item(driver, GDAL_DMD_CONNECTION_PREFIX);
    return !prefix.empty() && same_word(name.substr(0, prefix.size()), prefix);
  });
}

}  // namespace spread::gis
