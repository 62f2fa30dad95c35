#include "io/read/where.hpp"

#include <algorithm>
#include <array>

#include "io/read/layer.hpp"
#include "io/tables/column_type.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

using Tokens = std::vector<std::string_view>;

// Names, numbers, quoted text and single signs.
Tokens tokens_of(std::string_view sql) {
  const auto in_word = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.' || (c & 0x80) != 0;
  };
  Tokens tokens;
  while (!(sql = trimmed(sql)).empty()) {
    std::size_t length = 1;
    if (sql[0] == '\'' || sql[0] == '"') length = std::min(sql.find(sql[0], 1), sql.size() - 1) + 1;
    if (in_word(sql[0])) length = std::find_if_not(sql.begin(), sql.end(), in_word) - sql.begin();
    tokens.push_back(sql.substr(0, length));
    sql.remove_prefix(length);
  }
  return tokens;
}

struct TextAgainstNumber {
  std::string_view token;
  int field;
  bool by_order;  // and not by equality
};

// Whether only a comparison lies between the token and a number, in the direction of `step`.
std::optional<bool> compares_by_order(const Tokens& tokens, std::size_t at, int step) {
  constexpr std::array orders{"<", ">", "between"};
  constexpr std::array equalities{"=", "!", "in"};
  constexpr std::array others{"not", "(", "-", "+"};
  std::string signs;
  bool compares = false, by_order = false;
  for (at += step; at < tokens.size(); at += step) {
    if (to_number(tokens[at])) break;
    by_order = by_order || has_word(orders, tokens[at]);
    compares = compares || by_order || has_word(equalities, tokens[at]);
    if (!has_word(orders, tokens[at]) && !has_word(equalities, tokens[at]) &&
        (step < 0 || !has_word(others, tokens[at])))
      return std::nullopt;
    signs += tokens[at];
  }
  if (at >= tokens.size() || !compares) return std::nullopt;
  return by_order && !signs.starts_with(step > 0 ? "<>" : "><");
}

std::vector<TextAgainstNumber> text_against_numbers(OGRLayerH layer, const Tokens& tokens) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  std::vector<TextAgainstNumber> found;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const std::string_view token = tokens[at];
    const std::string name(token.starts_with('"') && token.size() > 1 ? token.substr(1, token.size() - 2)
                                                                      : token);
    const int field = OGR_FD_GetFieldIndex(definition, name.c_str());
    if (field < 0 || OGR_Fld_GetType(OGR_FD_GetFieldDefn(definition, field)) != OFTString) continue;
    auto by_order = compares_by_order(tokens, at, 1);
    if (!by_order) by_order = compares_by_order(tokens, at, -1);
    if (by_order) found.push_back({token, field, *by_order});
  }
  return found;
}

// In quotes for a shell.
std::string with_casts(const std::string& condition, const std::vector<TextAgainstNumber>& slips) {
  std::string sql = condition;
  for (auto slip = slips.rbegin(); slip != slips.rend(); ++slip) {
    sql.replace(slip->token.data() - condition.data(), slip->token.size(),
                "CAST(" + std::string(slip->token) + " AS float)");
  }
  std::string quoted = "\"";
  for (const char c : sql)
    quoted.append(std::string_view("\"$`\\").find(c) != std::string::npos ? "\\" : "") += c;
  return quoted + '"';
}

bool would_be_numbers(OGRLayerH layer, const std::vector<TextAgainstNumber>& slips, bool has_decimal_commas) {
  DecimalMarks marks;
  if (has_decimal_commas) marks.observe(Form::decimal_comma);
  std::vector<ColumnType> types(slips.size(), ColumnType(marks));
  OGR_L_ResetReading(layer);
  while (const OwnedFeature feature = next_feature(layer)) {
    for (std::size_t i = 0; i < slips.size(); ++i)
      types[i].observe(OGR_F_GetFieldAsString(feature.get(), slips[i].field));
  }
  return std::all_of(types.begin(), types.end(), [](const ColumnType& type) {
    return has_word(std::array{"Integer", "Integer64", "Real"}, type.name());
  });
}

// GDAL's error, or nothing if the layer takes the condition.
std::string refusal_of(OGRLayerH layer, const std::string& condition) {
  const ErrorTrap trap;
  const bool parsed = OGR_L_SetAttributeFilter(layer, condition.c_str()) == OGRERR_NONE;
  // A database sees the condition only when a feature is asked for.
  if (parsed) OGR_F_Destroy(OGR_L_GetNextFeature(layer));
  OGR_L_ResetReading(layer);
  if (parsed && !trap.failed()) return "";
  OGR_L_SetAttributeFilter(layer, nullptr);
  // This throws if the fault is the layer's.
  while (parsed && next_feature(layer)) {
  }
  return trap.failed() ? trap.first_failure() : "it is not valid SQL";
}

}  // namespace

void apply_where(OGRLayerH layer, const std::string& condition, const std::string& aside, Opened& opened) {
  const std::vector<TextAgainstNumber> slips = text_against_numbers(layer, tokens_of(condition));
  const std::string refusal = refusal_of(layer, condition);
  const auto slip =
      std::find_if(slips.begin(), slips.end(), [&](auto& one) { return one.by_order || !refusal.empty(); });
  const std::string failure = "-where does not apply to " + in_quotes(OGR_L_GetName(layer)) + aside + ": ";
  if (slip == slips.end()) {
    if (!refusal.empty()) throw std::runtime_error(failure + refusal);
    return;
  }
  const std::string cause =
      in_quotes(field_names(layer).at(slip->field)) + " is text, and is compared with a number";
  const std::string cast = "-where " + with_casts(condition, slips) + ", which takes a blank as 0";
  if (refusal.empty())
    return opened.warnings.push_back("in -where, " + cause + " as text, so 10 comes before 9: pass " + cast);

  const bool typeless = !opened.columns.empty() && would_be_numbers(layer, slips, opened.has_decimal_commas);
  const std::string detect = "-oo AUTODETECT_TYPE=YES" + (opened.has_decimal_commas ? "" : "; or " + cast);
  throw std::runtime_error(failure + cause + ": pass " + (typeless ? detect : cast));
}

}  // namespace spread::gis
