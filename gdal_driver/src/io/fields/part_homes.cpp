#include "io/fields/part_homes.hpp"

#include <array>
#include <cmath>
#include <sstream>

#include "map/text/text.hpp"

namespace spread::gis {
namespace {

constexpr const char* metadata_domain = "SPREAD";
constexpr const char* metadata_key = "PART_HOMES";  // x and y, then those of home, for each part
constexpr std::size_t most_parts = 100'000;         // every program that opens the layer reads them

}  // namespace

void store_part_homes(GDALMajorObjectH layer, const std::vector<PartHome>& parts) {
  std::string text;
  for (std::size_t i = 0; i < parts.size() && parts.size() <= most_parts; ++i) {
    for (const double value : {parts[i].position.x, parts[i].position.y, parts[i].home.x, parts[i].home.y})
      text.append(text.empty() ? "" : " ").append(exact_text(value));
  }
  if (!text.empty() || GDALGetMetadataItem(layer, metadata_key, metadata_domain) != nullptr)
    GDALSetMetadataItem(layer, metadata_key, text.empty() ? nullptr : text.c_str(), metadata_domain);
}

std::vector<PartHome> stored_part_homes(GDALMajorObjectH layer) {
  const char* text = GDALGetMetadataItem(layer, metadata_key, metadata_domain);
  std::istringstream words(text != nullptr ? text : "");
  std::vector<PartHome> parts;
  std::array<double, 4> values{};
  std::size_t count = 0;
  for (std::string word; words >> word;) {
    const double value = values.at(count++ % 4) = to_number(word).value_or(infinity);
    if (!std::isfinite(value)) return {};
    if (count % 4 == 0) parts.push_back({{values[0], values[1]}, {values[2], values[3]}});
  }
  return parts;
}

}  // namespace spread::gis
