// The OGR driver: SPREAD:<source> is the source with its points moved.
#include <array>

#include "io/layers/spread_layer.hpp"
#include "map/options/table.hpp"
#include "map/text/text.hpp"
#include "options/arguments.hpp"
#include "support/passwords.hpp"

namespace spread::gis {
namespace {

constexpr std::string_view prefix = "SPREAD:";

// Open options that go on to the source.
struct SourceOption {
  std::string_view name, value, help;
};

constexpr auto source_options = std::to_array<SourceOption>({
    {"X_POSSIBLE_NAMES", "NAME", "The column of a table that holds x or the longitude"},
    {"Y_POSSIBLE_NAMES", "NAME", "The column of a table that holds y or the latitude"},
    {"GEOM_POSSIBLE_NAMES", "NAME", "The column of a table that holds a geometry, or both coordinates"},
    {"COORDINATE_ORDER", "LAT_LON|LON_LAT", "Which comes first in a column that holds both coordinates"},
    {"SWAP_XY", "", "Exchanges x and y in the source's geometries"},
    {"ENCODING", "NAME", "The encoding of a text table, of JSON or of a shapefile"},
    {"AUTODETECT_TYPE", "", "Gives the columns of a text table types, and keeps 01234 as text"},
});

// ogr2ogr offers the first to every source, and Fiona the second.
constexpr std::array ignored_options{"NATIVE_DATA", "VALIDATE_OPEN_OPTIONS"};

std::string capitals(std::string_view text) { return CPLString(std::string(text)).toupper(); }

// Here "-radius 5" is "RADIUS=5", and the tool's options for datasets do not exist.
Wording driver_wording() {
  Wording words{"{name}", "{name}={value}", {{"s_srs", "A_SRS"}}};
  for (const Option& option : option_table())
    words.names.emplace_back(option.name, option.scope == Scope::driver ? capitals(option.name) : "");
  return words;
}

std::string option_xml(std::string_view name, std::string_view value, std::string_view help) {
  const Owned<char*, VSIFree> escaped(
      CPLEscapeString(help_in(driver_wording(), help).c_str(), -1, CPLES_XML));
  const bool choice = value.find('|') != std::string_view::npos;
  const char* type = value.empty() ? "boolean" : (choice ? "string-select" : "string");
  std::string xml =
      "<Option name='" + capitals(name) + "' type='" + type + "' description=\"" + escaped.get() + "\">";
  if (choice)
    xml += "<Value>" + CPLString(std::string(value)).replaceAll("|", "</Value><Value>") + "</Value>";
  return xml + "</Option>";
}

std::string open_option_list() {
  std::string xml = "<OpenOptionList>";
  for (const Option& option : option_table()) {
    if (option.scope <= Scope::driver) xml += option_xml(option.name, option.value, option.help);
  }
  for (const auto& [name, value, help] : source_options) xml += option_xml(name, value, help);
  return xml + "</OpenOptionList>";
}

// GDAL only warns of an unknown option, but a misspelt SPACING must not give another map.
Settings settings_from(const GDALOpenInfo& info) {
  Settings settings;
  settings.words = driver_wording();
  settings.source = info.pszFilename + prefix.size();
  for (const std::string& option : strings_of(info.papszOpenOptions)) {
    const std::size_t equals = option.find('=');
    if (equals == std::string::npos) throw UsageError(in_quotes(option) + " is not NAME=VALUE");
    const std::string name = option.substr(0, equals);
    const auto is_it = [&](const auto& known) { return same_word(known.name, name); };
    if (std::any_of(source_options.begin(), source_options.end(), is_it)) {
      settings.open_options.push_back(option);
    } else if (!has_word(ignored_options, name)) {
      set_option(settings, name, option.substr(equals + 1), Scope::driver);
    }
  }
  check_usage(settings);
  return settings;
}

// All that may hold a password.
std::vector<std::string> arguments_of(const GDALOpenInfo& info) {
  std::vector<std::string> arguments{info.pszFilename + prefix.size()};
  for (const std::string& option : strings_of(info.papszOpenOptions))
    arguments.push_back(option.substr(option.find('=') + 1));
  return arguments;
}

class SpreadDataset final : public StreamedDataset {
 public:
  explicit SpreadDataset(Spreading spreading)
      : StreamedDataset(spreading.source->dataset()), spreading_(std::move(spreading)) {
    add_spread_layers(*this, spreading_, {});
    std::string json = report_json(spreading_.report);
    std::array<char*, 2> lines{json.data(), nullptr};
    SetMetadata(lines.data(), "json:SPREAD");
  }
  ~SpreadDataset() override { drop_layers(); }  // they borrow from spreading_

  const Report& report() const { return spreading_.report; }

 private:
  Spreading spreading_;
};

int identify(GDALOpenInfo* info) {
  return same_word(std::string_view(info->pszFilename).substr(0, prefix.size()), prefix) ? TRUE : FALSE;
}

GDALDataset* open(GDALOpenInfo* info) {
  if (identify(info) == FALSE) return nullptr;
  try {
    if (info->eAccess == GA_Update) throw UsageError("the driver is read-only");
    const Settings settings = settings_from(*info);
    auto dataset = std::make_unique<SpreadDataset>(spread_source(
        std::make_unique<Source>(SourceSettings(settings), nullptr, Meter()), settings, {}, {}));
    for (const std::string& warning : dataset->report().warnings) {
      CPLError(CE_Warning, CPLE_AppDefined, "Spread: %s", warning.c_str());
    }
    CPLDebug("Spread", "%s", summary_text(dataset->report()).c_str());
    return dataset.release();
  } catch (const std::exception& error) {
    CPLError(CE_Failure, CPLE_OpenFailed, "Spread: %s",
             without_passwords(error.what(), arguments_of(*info)).c_str());
    return nullptr;
  }
}

}  // namespace
}  // namespace spread::gis

// GDAL finds this name from the file's: ogr_Spread.so.
extern "C" __attribute__((visibility("default"))) void RegisterOGRSpread() {
  if (!GDAL_CHECK_VERSION("Spread") || GDALGetDriverByName("Spread") != nullptr) return;
  auto* driver = new GDALDriver();
  driver->SetDescription("Spread");
  driver->SetMetadataItem(GDAL_DCAP_VECTOR, "YES");
  driver->SetMetadataItem(GDAL_DCAP_VIRTUALIO, "YES");
  driver->SetMetadataItem(GDAL_DMD_LONGNAME, "Overlapping points moved apart, each within its radius");
  driver->SetMetadataItem(GDAL_DMD_CONNECTION_PREFIX, spread::gis::prefix.data());
  driver->SetMetadataItem(GDAL_DMD_OPENOPTIONLIST, spread::gis::open_option_list().c_str());
  driver->pfnIdentify = spread::gis::identify;
  driver->pfnOpen = spread::gis::open;
  GDALRegisterDriver(GDALDriver::ToHandle(driver));
}
