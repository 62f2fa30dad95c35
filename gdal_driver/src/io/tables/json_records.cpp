#include "io/tables/json_records.hpp"

#include <cpl_json.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "io/tables/utf8.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace spread::gis {
namespace {

using Type = CPLJSONObject::Type;
using Records = std::vector<CPLJSONObject>;

// The values that stand one after another, as an array: GDAL alone would pass over all but the first.
CPLJSONArray values_in(std::string text) {
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  std::string list = "[";
  std::size_t depth = 0;
  bool quoted = false, escaped = false, ended = false;
  for (const char c : text) {
    if (!quoted && depth == 0 && (c == '{' || c == '[') && std::exchange(ended, true)) list += ',';
    list += c == '\0' ? '?' : c;
    if (quoted) {
      quoted = escaped || c != '"';
      escaped = !escaped && c == '\\';
    } else {
      quoted = c == '"';
      depth += c == '{' || c == '[' ? 1 : 0;
      if ((c == '}' || c == ']') && depth-- == 0)
        throw std::runtime_error("the JSON closes a bracket that is not open");
    }
  }
  if (depth > 0 || quoted) throw std::runtime_error("the JSON is cut short");
  const ErrorTrap trap;
  CPLJSONDocument document;
  if (!document.LoadMemory(list + "]")) trap.fail("the JSON is corrupt");
  return document.GetRoot().ToArray();
}

// A null in a list stands for no record.
Records records_in(const CPLJSONArray& array) {
  Records records;
  for (int i = 0; i < array.Size(); ++i) {
    const CPLJSONObject item = array[i];
    if (item.GetType() == Type::Object) {
      records.push_back(item);
    } else if (item.IsValid() && item.GetType() != Type::Null) {
      return {};
    }
  }
  return records;
}

// An API wraps its list, as in {"data": {"stations": [...]}}.
Records longest_list_in(const CPLJSONObject& value) {
  if (value.GetType() == Type::Array) return records_in(value.ToArray());
  Records longest;
  if (value.GetType() != Type::Object) return longest;
  for (const CPLJSONObject& member : value.GetChildren()) {
    if (Records list = longest_list_in(member); list.size() > longest.size()) longest = std::move(list);
  }
  return longest;
}

// The types of a .csvt, from the narrowest.
enum class ValueKind { null, boolean, integer, long_integer, real, text };
constexpr std::array type_names{"String", "Integer(Boolean)", "Integer", "Integer64", "Real", "String"};

std::pair<ValueKind, std::string> cell_of(const CPLJSONObject& value) {
  switch (value.GetType()) {
    case Type::Boolean:
      return {ValueKind::boolean, value.ToBool() ? "true" : "false"};
    case Type::Integer:
    case Type::Long: {
      const GInt64 number = value.ToLong();
      return {number == static_cast<int>(number) ? ValueKind::integer : ValueKind::long_integer,
              std::to_string(number)};
    }
    case Type::Double:
      return {ValueKind::real, std::isfinite(value.ToDouble()) ? exact_text(value.ToDouble()) : ""};
    case Type::String:
      return {ValueKind::text, as_utf8(value.ToString())};
    case Type::Array:
    case Type::Object:
      return {ValueKind::text, as_utf8(value.Format(CPLJSONObject::PrettyFormat::Plain))};
    default:
      return {ValueKind::null, ""};
  }
}

class RecordColumns {
 public:
  void put(const CPLJSONObject& record, const std::string& prefix, Row& row) {
    for (const CPLJSONObject& member : record.GetChildren()) {
      const std::string name = prefix + as_utf8(member.GetName());
      const bool is_geometry = member.GetType() == Type::Object && member.GetObj("type").IsValid() &&
                               member.GetObj("coordinates").GetType() == Type::Array;
      if (member.GetType() == Type::Object && !is_geometry) {
        put(member, name + "_", row);
      } else {
        put_cell(name, member, row);
      }
    }
  }

  void describe(Table& table) const {
    table.names = names_;
    for (const ValueKind kind : kinds_)
      table.types.emplace_back(type_names.at(static_cast<std::size_t>(kind)));
  }

 private:
  void put_cell(const std::string& name, const CPLJSONObject& value, Row& row) {
    constexpr std::size_t most_columns = 2000;  // as in GDAL's CSV driver
    const std::size_t column = numbers_.try_emplace(name, names_.size()).first->second;
    if (column == most_columns)
      throw std::runtime_error("the records have over " + counted(most_columns, "different key"));
    if (column == names_.size()) {
      names_.push_back(name);
      kinds_.push_back(ValueKind::null);
    }
    auto [kind, text] = cell_of(value);
    const auto [narrow, wide] = std::minmax({kind, kinds_[column]});
    kinds_[column] = narrow == ValueKind::boolean && wide != narrow ? ValueKind::text : wide;
    row.resize(names_.size());
    row[column] = std::move(text);
  }

  std::map<std::string, std::size_t> numbers_;
  Row names_;
  std::vector<ValueKind> kinds_;
};

}  // namespace

std::optional<TableInMemory> read_records(const std::string& path, Meter meter) {
  std::string text(size_of(path), 0);
  text.resize(File(path, "rb").read(text.data(), text.size()));
  const CPLJSONArray values = values_in(std::move(text));
  Records records = values.Size() == 1 ? longest_list_in(values[0]) : Records();
  if (records.empty()) records = records_in(values);
  TableInMemory table("record");
  RecordColumns columns;
  for (std::size_t i = 0; i < records.size(); ++i) {
    meter.check();
    Row row;
    columns.put(records[i], "", row);
    table.add(i + 1, std::move(row));
  }
  columns.describe(table);
  if (table.names.empty()) return std::nullopt;
  return table;
}

}  // namespace spread::gis
