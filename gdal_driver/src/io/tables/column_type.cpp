#include "io/tables/column_type.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "map/text/text.hpp"

namespace spread::gis {
namespace {

constexpr std::size_t digits_in_64_bits = 18;
constexpr std::array booleans{"true", "false", "t", "f", "yes", "no", "on", "off"};

bool is_digit(char c) { return c >= '0' && c <= '9'; }

// In the shape, a 9 stands for a digit.
bool starts_in_shape(std::string_view text, std::string_view shape) {
  const auto fits = [](char wanted, char c) { return wanted == '9' ? is_digit(c) : c == wanted; };
  return text.size() >= shape.size() && std::equal(shape.begin(), shape.end(), text.begin(), fits);
}

bool is_time(std::string_view text) {
  return starts_in_shape(text, "99:99:99") && text.substr(0, 2) < "24" && text[3] < '6' && text[6] < '6' &&
         text.find_first_not_of("0123456789.:+-Z") == std::string::npos;
}

bool starts_with_date(std::string_view text) {
  if (!starts_in_shape(text, "9999-99-99") && !starts_in_shape(text, "9999/99/99")) return false;
  const std::string_view month = text.substr(5, 2), day = text.substr(8, 2);
  return month != "00" && month <= "12" && day != "00" && day <= "31";
}

// Postcodes, telephone numbers and identifiers: 01234, +4930123, 555 123, 12E3.
bool is_code(std::string_view text, const Cell& cell) {
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  if (starts_in_shape(digits, "09")) return true;
  if (cell.form != Form::plain) return false;
  const bool has_exponent = digits.find_first_of("+-", 1) != std::string::npos && to_number(text);
  return !has_exponent &&
         (digits.size() > digits_in_64_bits || !std::all_of(digits.begin(), digits.end(), is_digit));
}

}  // namespace

ColumnType::Kind ColumnType::kind_of(std::string_view text, const Cell& cell) {
  if (std::isfinite(cell.value)) {
    if (is_code(text, cell)) return Kind::text;
    if (text.find_first_not_of("-0123456789") != std::string::npos) return Kind::real;
    return std::abs(cell.value) <= std::numeric_limits<int>::max() ? Kind::integer : Kind::long_integer;
  }
  if (has_word(booleans, text)) return Kind::boolean;
  if (is_time(text)) return Kind::time;
  if (!starts_with_date(text)) return Kind::text;
  if (text.size() == 10) return Kind::date;
  return (text[10] == 'T' || text[10] == ' ') && is_time(text.substr(11)) ? Kind::date_time : Kind::text;
}

void ColumnType::observe(std::string_view text) {
  if (kind_ == Kind::text) return;
  text = trimmed(text);
  const Cell cell = parse_cell(text);
  if (std::isnan(cell.value)) return;
  marks_.observe(cell.form);
  doubtful_point_ = doubtful_point_ || cell.form == Form::doubtful_point;
  doubtful_comma_ = doubtful_comma_ || cell.form == Form::doubtful_comma;

  const Kind kind = kind_of(text, cell);
  const Kind narrow = std::min(kind, kind_), wide = std::max(kind, kind_);
  const bool widens = narrow == Kind::blank || narrow == wide || wide <= Kind::real || narrow == Kind::date;
  kind_ = widens ? wide : Kind::text;
}

std::string ColumnType::name() const {
  constexpr std::array names{"String", "Integer", "Integer64", "Real",  "Integer(Boolean)",
                             "Time",   "Date",    "DateTime",  "String"};
  const bool ambiguous = (doubtful_point_ && !marks_.settles(Form::doubtful_point)) ||
                         (doubtful_comma_ && !marks_.settles(Form::doubtful_comma));
  return ambiguous ? "String" : names.at(static_cast<std::size_t>(kind_));
}

std::string plain_form(const std::string& cell, const std::string& type) {
  const Cell number = parse_cell(cell);
  if (std::isnan(number.value)) return "";
  return type == "Real" && std::isfinite(number.value) ? exact_text(number.value)
                                                       : std::string(trimmed(cell));
}

}  // namespace spread::gis
