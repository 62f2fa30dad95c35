#include "map/text/json.hpp"

#include <cmath>

#include "map/text/text.hpp"

namespace spread::gis::json {
namespace {

std::string indented(char open, const std::vector<std::string>& values, char close) {
  if (values.empty()) return {open, close};
  std::string block(1, open);
  for (const char c : "\n" + joined(values, ",\n")) block.append(1, c).append(c == '\n' ? 2 : 0, ' ');
  return block + '\n' + close;
}

}  // namespace

std::string text(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : valid_utf8(text)) {
    if (static_cast<unsigned char>(c) < ' ') {
      quoted.append(c < 16 ? "\\u000" : "\\u001").append(1, "0123456789abcdef"[c % 16]);
    } else {
      quoted.append(c == '"' || c == '\\' ? 1 : 0, '\\').append(1, c);
    }
  }
  return quoted + '"';
}

std::string number(double value) {
  if (!std::isfinite(value)) return "null";
  const std::string digits = exact_text(value);
  // So that a typed reader sees the same type in every report.
  return digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits;
}

std::string list(const std::vector<std::string>& values) { return indented('[', values, ']'); }

std::string object(const Members& members) {
  std::vector<std::string> lines;
  lines.reserve(members.size());
  for (const auto& [key, value] : members) lines.push_back(text(key).append(":").append(value));
  return indented('{', lines, '}');
}

}  // namespace spread::gis::json
