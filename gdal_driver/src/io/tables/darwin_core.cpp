#include "io/tables/darwin_core.hpp"

#include <cpl_minixml.h>

#include <algorithm>

#include "io/tables/column_names.hpp"
#include "io/tables/utf8.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

struct Part {
  std::vector<std::string> files;
  TableDescription description;
};

std::vector<const CPLXMLNode*> children(const CPLXMLNode* parent, std::initializer_list<const char*> names) {
  std::vector<const CPLXMLNode*> found;
  for (const CPLXMLNode* node = parent != nullptr ? parent->psChild : nullptr; node != nullptr;
       node = node->psNext) {
    if (node->eType == CXT_Element && has_word(names, node->pszValue)) found.push_back(node);
  }
  return found;
}

std::size_t count_in(const char* text) {
  constexpr double most = 10'000;
  const double count = to_number(trimmed(text)).value_or(-1);
  if (!(count >= 0 && count <= most))
    throw std::runtime_error("meta.xml has " + in_quotes(as_utf8(text)) + " for a number");
  return static_cast<std::size_t>(count);
}

void add_column(TableDescription& table, const CPLXMLNode* field) {
  const std::string term = as_utf8(CPLGetXMLValue(field, "term", field->pszValue));
  const std::string name = term.substr(term.find_last_of("/#") + 1);
  if (const char* value = CPLGetXMLValue(field, "default", nullptr))
    table.defaults.emplace_back(name, as_utf8(value));
  if (const char* index = CPLGetXMLValue(field, "index", nullptr)) {
    const std::size_t column = count_in(index);
    table.names.resize(std::max(table.names.size(), column + 1));
    table.names[column] = name;
  }
}

// The defaults are those of the Darwin Core text guide.
Part part_in(const CPLXMLNode* node) {
  Part part;
  for (const CPLXMLNode* files : children(node, {"files"})) {
    for (const CPLXMLNode* location : children(files, {"location"}))
      part.files.emplace_back(trimmed(CPLGetXMLValue(location, "", "")));
  }
  TableDescription& table = part.description;
  const std::string separator = CPLGetXMLValue(node, "fieldsTerminatedBy", ",");
  table.dialect.separator = separator.size() == 1 ? separator[0] : '\t';  // which is written \t
  table.dialect.never_quoted = *CPLGetXMLValue(node, "fieldsEnclosedBy", "\"") == '\0';
  table.dialect.lines_above = count_in(CPLGetXMLValue(node, "ignoreHeaderLines", "0"));
  table.encoding = as_utf8(CPLGetXMLValue(node, "encoding", ""));
  // The id may also have a term.
  for (const CPLXMLNode* field : children(node, {"id", "coreid"})) add_column(table, field);
  for (const CPLXMLNode* field : children(node, {"field"})) add_column(table, field);
  return part;
}

// The core comes first.
std::vector<Part> parts_in(const std::string& folder) {
  const std::string path = folder + "meta.xml";
  if (!exists(path)) return {};
  const ErrorTrap trap;
  const Owned<CPLXMLNode*, CPLDestroyXMLNode> document(CPLParseXMLFile(path.c_str()));
  if (!document) trap.fail("meta.xml is cut short or corrupt");
  CPLStripXMLNamespace(document.get(), nullptr, TRUE);
  const CPLXMLNode* archive = CPLSearchXMLNode(document.get(), "=archive");
  std::vector<Part> parts;
  for (const char* kind : {"core", "extension"}) {
    for (const CPLXMLNode* node : children(archive, {kind})) parts.push_back(part_in(node));
  }
  return parts;
}

}  // namespace

std::vector<std::string> darwin_core_tables_in(const std::string& folder) {
  for (const Part& part : parts_in(folder)) {
    const Row& names = part.description.names;
    if (!pairs_named_in(names).empty()) return part.files;
  }
  return {};
}

std::optional<TableDescription> darwin_core_description(const std::string& table) {
  const std::string name = name_of_file(table);
  std::vector<Part> parts;
  try {
    parts = parts_in(table.substr(0, table.size() - name.size()));
  } catch (const std::runtime_error&) {
    return std::nullopt;  // it may belong to something else in the folder
  }
  for (const Part& part : parts) {
    if (std::find(part.files.begin(), part.files.end(), name) != part.files.end()) return part.description;
  }
  return std::nullopt;
}

}  // namespace spread::gis
