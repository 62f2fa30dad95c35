#include "io/read/shapefile.hpp"

#include <array>
#include <set>
#include <stdexcept>

#include "io/read/layer.hpp"
#include "io/read/open.hpp"
#include "io/tables/encoding.hpp"
#include "map/text/text.hpp"
#include "support/files.hpp"

namespace spread::gis {
namespace {

class Header {
 public:
  explicit Header(const std::string& path) { File(path, "rb").read(bytes_.data(), bytes_.size()); }

  // The unsigned number between two bytes, from its most significant to its least.
  std::uint64_t number(int highest, int lowest) const {
    std::uint64_t value = 0;
    const int step = highest < lowest ? 1 : -1;
    for (int at = highest; at != lowest + step; at += step) {
      value = value * 256 + static_cast<unsigned char>(bytes_.at(at));
    }
    return value;
  }

 private:
  std::array<char, 32> bytes_{};
};

void check_size(const std::string& path, std::uint64_t declared) {
  if (size_of(path) >= std::max<std::uint64_t>(declared, 32)) return;
  throw std::runtime_error("'" + path + "' is cut short: it ends after " + counted(size_of(path), "byte"));
}

std::string named_encoding(const char* declared) {
  const std::string text = lower_case(trimmed(declared));
  const std::string number = text.substr(text.find_last_not_of("0123456789") + 1);
  if (number == "65001" || text.ends_with("utf-8") || text.ends_with("utf 8")) return "UTF-8";
  return number.size() >= 3 ? "CP" + number : "";
}

}  // namespace

void check_shapefile_is_whole(const std::string& shp) {
  const std::string shx = sibling(shp, "shx");
  const std::string dbf = sibling(shp, "dbf");
  check_size(shp, 2 * Header(shp).number(24, 27));
  if (!exists(shx)) return;
  const std::uint64_t index_size = 2 * Header(shx).number(24, 27);
  check_size(shx, index_size);
  if (!exists(dbf)) return;

  const Header table(dbf);
  const std::uint64_t rows = table.number(7, 4);
  check_size(dbf, table.number(9, 8) + rows * table.number(11, 10));
  const std::uint64_t shapes = (std::max<std::uint64_t>(index_size, 100) - 100) / 8;
  if (rows != shapes) {
    throw std::runtime_error("'" + shp + "' is corrupt: it has " + counted(shapes, "shape") +
                             ", but its .dbf has " + counted(rows, "row"));
  }
}

std::string overlooked_encoding(GDALDatasetH shapefile, const Hints& hints,
                                std::vector<std::string>& warnings, Meter meter) {
  // The open option applies to every layer, so they must agree.
  std::set<std::string> named;
  for (OGRLayerH layer : layers_of(shapefile)) {
    if (OGR_L_TestCapability(layer, OLCStringsAsUTF8) != 0) return "";
    const char* declared = GDALGetMetadataItem(layer, "CPG_VALUE", "SHAPEFILE");
    named.insert(declared != nullptr ? named_encoding(declared) : "");
  }
  if (named.size() != 1) return "";
  if (!named.begin()->empty() || GDALDatasetGetLayerCount(shapefile) > 1) return *named.begin();
  for (const std::string& file : files_of(shapefile)) {
    if (extension_of(file) != "dbf" || count_utf8(file, Header(file).number(9, 8), meter).is_likely())
      continue;
    warnings.push_back(warning_on_guess(usual_encoding, hints));
    return usual_encoding;
  }
  return "";
}

}  // namespace spread::gis
