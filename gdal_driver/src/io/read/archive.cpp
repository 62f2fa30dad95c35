#include "io/read/archive.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <algorithm>

#include "map/text/text.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace spread::gis {

namespace {

// GDAL compares a member's checksum only if it is read straight through.
void check_sum(const std::string& member, Meter& meter) {
  const ErrorTrap trap;
  File file(member, "rb");
  std::vector<char> block(1 << 20);
  while (file.read(block.data(), block.size()) > 0) meter.check();
  trap.check("the archive is corrupt in " + in_quotes(name_of_file(member)));
}

}  // namespace

std::string path_in_archive(const std::string& archive, Meter meter) {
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
  for (const std::string& entry : entries) {
    if (!found.empty() && entry.starts_with(found[0]) && !entry.ends_with('/'))
      check_sum(CPLFormFilename(root.c_str(), entry.c_str(), nullptr), meter);
  }
  std::string path = found.empty() ? root : root + "/" + found[0];
  if (path.ends_with('/')) path.pop_back();
  return path;
}

}  // namespace spread::gis
