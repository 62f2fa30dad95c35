// What a file holds, by its name or else by its first bytes.
#pragma once

#include <string>

namespace spread::gis {

enum class FileKind { other, text_table, json, workbook, zip, tar };

// A last ".gz" does not count.
FileKind kind_by_name(const std::string& path);
std::string without_gz(const std::string& path);

bool is_known_to_gdal(const std::string& path);

// For a pipe, or a download that has lost its extension: "csv", "zip", "gpkg" and so on; empty if unknown.
std::string extension_by_content(const std::string& path);

}  // namespace spread::gis
