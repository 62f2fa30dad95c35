// The OGR driver: SPREAD:<source> is the source with its points moved.
#include <array>

#include "io/layers/spread_layer.hpp"
#include "map/options/table.hpp"
#include "map/text/text.hpp"
#include "options/arguments.hpp"

namespace spread::gis {
namespace {

constexpr std::string_view prefix = "SPREAD:";

// Open options that go on to the source.
constexpr std::array<std::pair<const char*, const char*>, 5> source_options{{
    {"X_POSSIBLE_NAMES", "The column of a text table that holds x or the longitude"},
    {"Y_POSSIBLE_NAMES", "The column of a text table that holds y or the latitude"},
    {"GEOM_POSSIBLE_NAMES", "The column of a text table that holds WKT"},
    {"ENCODING", "The encoding of a text table or a shapefile"},
    {"AUTODETECT_TYPE", "YES gives the columns of a text table types"},
}};

std::string capitals(std::string_view text) { return CPLString(std::string(text)).toupper(); }

// Messages and help name the tool's flags: here, "-radius_field" is "RADIUS_FIELD".
std::string in_driver_terms(std::string text) {
  const auto in_name = [&](std::size_t at) {
    return at < text.size() && (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_');
  };
  for (const Option& option : option_table()) {
    const std::string flag = "-" + std::string(option.name);
    for (std::size_t at = text.find(flag); at != std::string::npos; at = text.find(flag, at + 1)) {
      const bool starts_word = at == 0 || text[at - 1] == ' ';
      if (option.scope > Scope::driver || !starts_word || in_name(at + flag.size())) continue;
      text.replace(at, flag.size(), capitals(option.name));
    }
  }
  return text;
}

std::string option_xml(std::string_view name, std::string_view value, std::string_view help) {
  const Owned<char*, VSIFree> escaped(
      CPLEscapeString(in_driver_terms(help_in({}, help)).c_str(), -1, CPLES_XML));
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
  for (const auto& [name, help] : source_options) xml += option_xml(name, "NAME", help);
  return xml + "</OpenOptionList>";
}

// GDAL only warns of an unknown option, but a misspelt SPACING must not give another map.
Settings settings_from(const GDALOpenInfo& info) {
  Settings settings;
  settings.source = info.pszFilename + prefix.size();
  for (const std::string& option : strings_of(info.papszOpenOptions)) {
    const std::size_t equals = option.find('=');
    if (equals == std::string::npos) throw UsageError(in_quotes(option) + " is not NAME=VALUE");
    const std::string name = option.substr(0, equals);
    const auto is_it = [&](const auto& known) { return same_word(known.first, name); };
    if (std::any_of(source_options.begin(), source_options.end(), is_it)) {
      settings.open_options.push_back(option);
    } else if (!same_word(name, "NATIVE_DATA")) {  // which ogr2ogr offers to every source
      set_option(settings, name, option.substr(equals + 1), Scope::driver);
    }
  }
  check_usage(settings);
  return settings;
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
    auto dataset = std::make_unique<SpreadDataset>(
        spread_source(std::make_unique<Source>(settings, nullptr, Meter()), settings, {}, {}));
    for (const std::string& warning : dataset->report().warnings) {
      CPLError(CE_Warning, CPLE_AppDefined, "Spread: %s", in_driver_terms(warning).c_str());
    }
    CPLDebug("Spread", "%s", in_driver_terms(summary_text(dataset->report())).c_str());
    return dataset.release();
  } catch (const std::exception& error) {
    CPLError(CE_Failure, CPLE_OpenFailed, "Spread: %s", in_driver_terms(error.what()).c_str());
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
