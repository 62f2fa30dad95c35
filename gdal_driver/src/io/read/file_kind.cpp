#include "io/read/file_kind.hpp"

#include <gdal.h>

#include "support/errors.hpp"
#include "support/files.hpp"

namespace spread::gis {

std::string without_gz(const std::string& path) {
  return extension_of(path) == "gz" ? path.substr(0, path.size() - 3) : path;
}

FileKind kind_by_name(const std::string& path) {
  const std::string name = without_gz(path);
  const bool is_mapinfo =
      extension_of(name) == "tab" && (exists(sibling(name, "dat")) || exists(sibling(name, "map")));
  if (has_extension(name, {"csv", "tsv", "psv", "txt", "tab"}) && !is_mapinfo) return FileKind::text_table;
  if (has_extension(name, {"json", "geojson", "jsonl", "ndjson", "geojsonl", "geojsons"}))
    return FileKind::json;
  if (has_extension(name, {"xlsx", "xlsm", "ods"})) return FileKind::workbook;
  if (has_extension(name, {"zip", "dwca"})) return FileKind::zip;
  return has_extension(name, {"tar", "tgz"}) ? FileKind::tar : FileKind::other;
}

bool is_known_to_gdal(const std::string& path) {
  const ErrorTrap quiet;
  return GDALIdentifyDriverEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr) != nullptr;
}

std::string extension_by_content(const std::string& path) {
  const ErrorTrap quiet;
  std::string head(1024, 0);
  head.resize(File(path, "rb").read(head.data(), head.size()));
  if (head.starts_with("\x1F\x8B") && !is_virtual(path))
    return extension_by_content("/vsigzip/" + path) + ".gz";
  if (head.starts_with("PK\x03\x04")) {
    if (exists("/vsizip/{" + path + "}/xl/workbook.xml")) return "xlsx";
    return exists("/vsizip/{" + path + "}/content.xml") ? "ods" : "zip";
  }
  if (head.starts_with("SQLite format 3")) return head.find("GP") == 68 ? "gpkg" : "sqlite";
  if (head.starts_with("fgb")) return "fgb";
  if (head.find("ustar") == 257) return "tar";

  // After any byte-order mark and spaces, in UTF-8 or UTF-16.
  const std::size_t start = head.find_first_not_of(std::string_view("\xEF\xBB\xBF\xFF\xFE \t\r\n\x1E\0", 11));
  if (start == std::string::npos) return "csv";
  if (head[start] == '{' || head[start] == '[') return "json";
  if (head[start] == '<' || is_known_to_gdal(path)) return "";
  const bool is_text = head.find_first_of(std::string_view("\0\x01\x02\x03\x04", 5)) == std::string::npos;
  return is_text || head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF") ? "csv" : "";
}

}  // namespace spread::gis
