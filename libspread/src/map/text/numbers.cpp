#include "map/text/numbers.hpp"

#include <algorithm>
#include <cmath>

#include "map/text/text.hpp"
#include "solver/geometry/vec.hpp"

namespace spread::gis {
namespace {

constexpr std::size_t none = std::string::npos;
constexpr Cell unreadable{Form::unreadable, infinity};

bool is_blank(std::string_view text) {
  constexpr std::array words{"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "\\N", "-", "?"};
  return has_word(words, text);
}

// Typographic minus signs become hyphens, and every other mark that can only group digits a space.
std::string in_ascii(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, const char*>, 6> signs{
      {{"\u2212", "-"}, {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u2019", " "}, {"'", " "}}};
  std::string result(text);
  for (const auto& [sign, plain] : signs) {
    for (std::size_t at = result.find(sign); at != none; at = result.find(sign, at)) {
      result.replace(at, sign.size(), plain);
    }
  }
  return result;
}

// Whether the marks part the digits in threes, as in 12,345,678.
bool is_grouped(std::string_view whole, char mark) {
  if (whole.starts_with('-') || whole.starts_with('+')) whole.remove_prefix(1);
  if (whole.size() < 5 || whole[0] == '0' || whole[0] == mark) return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    const bool wants_mark = (whole.size() - i) % 4 == 0;
    if (wants_mark ? whole[i] != mark : (whole[i] < '0' || whole[i] > '9')) return false;
  }
  return true;
}

Cell parse_marked(std::string text) {
  std::size_t decimal = text.find_last_of(".,");
  if (decimal != none && text.find(text[decimal]) != decimal) decimal = none;  // a repeated mark groups
  Form form = Form::plain;
  if (decimal != none) {
    const bool comma = text[decimal] == ',';
    form = comma ? Form::decimal_comma : Form::decimal_point;
    if (is_grouped(text, text[decimal])) form = comma ? Form::doubtful_comma : Form::doubtful_point;
    text[decimal] = '.';
  }
  std::string whole = text.substr(0, decimal);
  if (const std::size_t group = whole.find_first_of("., "); group != none) {
    const char mark = whole[group];
    if (!is_grouped(whole, mark)) return unreadable;
    std::erase(whole, mark);
  }
  const auto value = to_number(decimal == none ? whole : whole + text.substr(decimal));
  return value ? Cell{form, *value} : unreadable;
}

}  // namespace

Cell parse_cell(std::string_view text) {
  text = trimmed(text);
  if (const auto value = to_number(text)) {
    if (text.find('.') == none) return {Form::plain, *value};
    return {is_grouped(text, '.') ? Form::doubtful_point : Form::decimal_point, *value};
  }
  if (is_blank(text)) return {Form::plain, std::nan("")};
  return text.size() < 100 ? parse_marked(in_ascii(text)) : unreadable;
}

void DecimalMarks::observe(Form form) {
  point_ = point_ || form == Form::decimal_point;
  comma_ = comma_ || form == Form::decimal_comma;
}

bool DecimalMarks::settles(Form form) const {
  if (form == Form::doubtful_point) return point_ || !comma_;
  if (form == Form::doubtful_comma) return only_commas();
  return form != Form::unreadable;
}

std::string_view complaint_about(Form form) {
  return form == Form::unreadable
             ? " is not a number"
             : " is ambiguous, since its mark may be for decimals or for thousands: write decimals with a "
               "point throughout, and no mark for thousands";
}

void NumberColumn::add(std::string_view text) {
  const Cell cell = parse_cell(text);
  if (cell.form == Form::unreadable && !bad_is_blank_) {
    throw BadCell("the " + noun_ + " " + in_quotes(text) + std::string(complaint_about(cell.form)) + "; " +
                      skip_option_ + " takes it as blank",
                  values_.size());
  }
  marks_.observe(cell.form);
  for (Doubts& doubts : doubts_) {
    if (doubts.form != cell.form) continue;
    if (doubts.indexes.empty()) doubts.first = text;
    doubts.indexes.push_back(values_.size());
  }
  values_.push_back(cell.value);
}

std::vector<double> NumberColumn::finish() {
  for (const Doubts& doubts : doubts_) {
    if (doubts.indexes.empty() || marks_.settles(doubts.form)) continue;
    if (!bad_is_blank_) {
      throw BadCell(
          "the " + noun_ + " " + in_quotes(doubts.first) + std::string(complaint_about(doubts.form)),
          doubts.indexes[0]);
    }
    for (const std::size_t index : doubts.indexes) values_[index] = infinity;
  }
  return std::move(values_);
}

}  // namespace spread::gis
