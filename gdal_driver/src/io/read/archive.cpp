#include "io/read/archive.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <algorithm>
#include <array>

#include "io/read/file_kind.hpp"
#include "io/read/open_tables.hpp"
#include "io/tables/darwin_core.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace spread::gis {
namespace {

using Entries = std::vector<std::string>;

// GDAL compares a member's checksum only if it is read straight through.
void check_sum(const std::string& member, Meter& meter) {
  const ErrorTrap trap;
  File file(member, "rb");
  std::vector<char> block(1 << 20);
  while (file.read(block.data(), block.size()) > 0) meter.check();
  trap.check("the archive is corrupt in " + in_quotes(name_of_file(member)));
}

// With its last slash; empty at the top.
std::string folder_of(const std::string& entry) { return entry.substr(0, entry.rfind('/') + 1); }

template <class Test>
Entries entries_where(const Entries& entries, Test test) {
  Entries found;
  for (const std::string& entry : entries) {
    const std::string path = extension_of(entry) == "shp" ? folder_of(entry) : entry;
    if (std::find(found.begin(), found.end(), path) == found.end() && test(entry)) found.push_back(path);
  }
  return found;
}

Entries darwin_core_tables(const std::string& root, const Entries& entries) {
  Entries found;
  for (const std::string& entry : entries) {
    if (name_of_file(entry) != "meta.xml") continue;
    for (const std::string& table : darwin_core_tables_in(root + "/" + folder_of(entry))) {
      const std::string path = folder_of(entry) + table;
      if (std::find(entries.begin(), entries.end(), path) == entries.end())
        throw std::runtime_error("meta.xml lists " + in_quotes(table) + ", which is missing");
      found.push_back(path);
    }
  }
  return found;
}

// With none that has coordinates, the largest is the one to say more about.
Entries tables_with_coordinates(const std::string& root, const Entries& entries, const Hints& hints,
                                Meter& meter) {
  Entries tables = entries_where(entries, [](const std::string& entry) {
    const FileKind kind = kind_by_name(entry);
    return kind == FileKind::text_table || kind == FileKind::workbook || kind == FileKind::json;
  });
  if (tables.size() < 2) return tables;
  Entries found =
      entries_where(tables, [&](auto& entry) { return holds_coordinates(root + "/" + entry, hints, meter); });
  if (!found.empty()) return found;
  const auto is_smaller = [&](auto& a, auto& b) { return size_of(root + "/" + a) < size_of(root + "/" + b); };
  return {*std::max_element(tables.begin(), tables.end(), is_smaller)};
}

Entries likely_data(const std::string& root, const Entries& entries, const Hints& hints, Meter& meter) {
  const auto ending_in = [&](std::initializer_list<const char*> extensions) {
    return entries_where(entries, [&](auto& entry) { return has_extension(entry, extensions); });
  };
  Entries found = ending_in({"shp", "gpkg", "geojson", "fgb"});
  if (found.empty()) found = darwin_core_tables(root, entries);
  // GBIF also sends the records as they were submitted, and GTFS the lines of its routes.
  if (found.empty()) {
    found = entries_where(entries, [](auto& entry) {
      return has_word(std::array{"occurrence.txt", "stops.txt"}, name_of_file(entry));
    });
  }
  if (!found.empty()) return found;

  Entries others = entries_where(entries, [](auto& entry) { return entry.ends_with(".gdb/"); });
  if (others.empty()) others = ending_in({"kml", "gml", "gpx"});
  found = tables_with_coordinates(root, entries, hints, meter);
  const bool is_data =
      !found.empty() && (others.empty() || holds_coordinates(root + "/" + found[0], hints, meter));
  return is_data ? found : others;
}

// GDAL needs the braces only if the archive's name does not end as an archive's does.
std::string as_typed(std::string root) {
  if (!root.ends_with(".zip}")) return root;
  root.pop_back();
  return root.erase(root.find('{'), 1);
}

}  // namespace

std::string path_in_archive(const std::string& root, const Hints& hints, Meter meter) {
  const ErrorTrap quiet;
  Entries entries = strings_of(CPLStringList(VSIReadDirRecursive(root.c_str())).List());
  if (entries.empty()) throw std::runtime_error("the archive is empty, cut short or corrupt");
  std::erase_if(entries, [](const std::string& entry) { return name_of_file(entry).starts_with("._"); });
  std::sort(entries.begin(), entries.end());

  const Entries found = likely_data(root, entries, hints, meter);
  if (found.size() > 1) {
    throw std::runtime_error("it holds " + joined(found) + ": name one, as in " +
                             for_shell(as_typed(root) + "/" + found[0]));
  }
  for (const std::string& entry : entries) {
    if (is_virtual(root) && !found.empty() && entry.starts_with(found[0]) && !entry.ends_with('/'))
      check_sum(std::string(root).append("/").append(entry), meter);
  }
  std::string path = found.empty() ? root : root + "/" + found[0];
  if (path.ends_with('/')) path.pop_back();
  return path;
}

}  // namespace spread::gis
