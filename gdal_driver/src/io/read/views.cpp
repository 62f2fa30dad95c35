#include "io/read/views.hpp"

#include <map>

#include "io/read/layer.hpp"
#include "io/read/open.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

using Tables = std::map<std::string, std::string>;  // each name, with its SQL if it is a view

bool mentions(const std::string& text, const std::string& word) {
  const auto in_word = [&](std::size_t at) {
    return at < text.size() && (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_');
  };
  for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) {
    if (!in_word(at - 1) && !in_word(at + word.size())) return true;
  }
  return false;
}

Tables tables_of(GDALDatasetH dataset) {
  Tables tables;
  for (OGRLayerH layer : layers_of(dataset)) tables[OGR_L_GetName(layer)];
  if (driver_name(dataset) != "GPKG" && driver_name(dataset) != "SQLite") return tables;
  const ErrorTrap quiet;
  OGRLayerH views = GDALDatasetExecuteSQL(dataset, "SELECT name, sql FROM sqlite_master WHERE type = 'view'",
                                          nullptr, nullptr);
  if (views == nullptr) return tables;
  while (const OwnedFeature view{OGR_L_GetNextFeature(views)})
    tables[OGR_F_GetFieldAsString(view.get(), 0)] = OGR_F_GetFieldAsString(view.get(), 1);
  GDALDatasetReleaseResultSet(dataset, views);
  return tables;
}

std::vector<std::string> named_by(const Tables& tables, std::vector<std::string> statements) {
  std::vector<std::string> found;
  while (!statements.empty()) {
    const std::string sql = lower_case(statements.back());
    statements.pop_back();
    for (const auto& [name, definition] : tables) {
      if (has_word(found, name) || !mentions(sql, lower_case(name))) continue;
      found.push_back(name);
      if (!definition.empty()) statements.push_back(definition);
    }
  }
  return found;
}

}  // namespace

std::vector<std::string> tables_in(GDALDatasetH dataset, const std::string& sql) {
  return named_by(tables_of(dataset), {sql});
}

std::vector<std::string> with_tables_behind(GDALDatasetH dataset, const std::vector<std::string>& layers) {
  Tables tables = tables_of(dataset);
  std::vector<std::string> definitions;
  definitions.reserve(layers.size());
  for (const std::string& layer : layers) definitions.push_back(tables[layer]);
  std::vector<std::string> found = named_by(tables, std::move(definitions));
  found.insert(found.end(), layers.begin(), layers.end());
  return found;
}

}  // namespace spread::gis
