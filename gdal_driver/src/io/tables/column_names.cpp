#include "io/tables/column_names.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <map>
#include <span>

#include "io/tables/row_reader.hpp"
#include "io/tables/vocabulary.hpp"
#include "io/tables/words.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

using Words = std::vector<std::string>;
constexpr std::size_t longest_name = 120;  // bytes

std::string glued(std::string_view name) { return joined(words_in(name), ""); }

template <const std::string_view& List>
const Words& words_of() {
  static const Words words = [] {
    Words all = split_line(List, ',');
    std::transform(all.begin(), all.end(), all.begin(), glued);
    return all;
  }();
  return words;
}

template <const std::string_view& List>
bool is_among(const std::string& word) {
  return has_word(words_of<List>(), word);
}

template <const std::string_view& List>
bool starts_as(const std::string& word) {
  const Words& starts = words_of<List>();
  return std::any_of(starts.begin(), starts.end(), [&](auto& start) { return word.starts_with(start); });
}

enum class Family { degrees, lengths, grid, directions };

struct AxisWord {
  std::string text;
  bool x;
  Family family;
};

const std::vector<AxisWord>& axis_words() {
  static const std::vector<AxisWord> words = [] {
    std::vector<AxisWord> all;
    const auto add = [&](std::span<const vocabulary::AxisWords> lists, Family family) {
      for (const auto& [x, y] : lists) {
        for (const std::string& word : split_line(x, ',')) all.push_back({glued(word), true, family});
        for (const std::string& word : split_line(y, ',')) all.push_back({glued(word), false, family});
      }
    };
    add(vocabulary::degrees, Family::degrees);
    add(vocabulary::lengths, Family::lengths);
    add(vocabulary::grid, Family::grid);
    add(vocabulary::directions, Family::directions);
    return all;
  }();
  return words;
}

// One way to read a name: as an axis, and what else it says.
struct Reading {
  bool x;
  bool degrees;
  bool whole;  // the axis is a word of its own
  Trust trust;
  std::string rest;
  bool is_position;
};

// The name's words, without the stretch from `from` to `to` of their letters.
Words words_around(const Words& words, std::size_t from, std::size_t to) {
  Words rest;
  std::size_t start = 0;
  for (const std::string& word : words) {
    if (start < from) rest.push_back(word.substr(0, from - start));
    if (start + word.size() > to) rest.push_back(word.substr(to > start ? to - start : 0));
    start += word.size();
  }
  return rest;
}

Reading reading_of(const AxisWord& axis, Words rest, bool whole) {
  const bool degrees = axis.family == Family::degrees || axis.family == Family::lengths;
  const auto any = [&](auto test) { return std::any_of(rest.begin(), rest.end(), test); };
  const bool geographic = any(starts_as<vocabulary::geographic>);
  const bool position = any(starts_as<vocabulary::positions>);
  std::erase_if(rest, [&](const std::string& word) {
    if (!whole && (word == "e" || word == "in" || word == "m" || word == "n"))
      return false;  // "late", "latin"
    return is_among<vocabulary::fillers>(word) || (degrees && is_among<vocabulary::hemispheres>(word));
  });
  Trust trust = rest.empty() ? Trust::exact : Trust::affixed;
  if (axis.family == Family::lengths) trust = geographic ? Trust::affixed : Trust::doubtful;
  if (axis.family == Family::directions) trust = position ? Trust::affixed : Trust::doubtful;
  if (axis.family == Family::grid && axis.text.size() == 1 && !rest.empty() && !position)
    trust = Trust::doubtful;
  return {axis.x, degrees, whole, trust, joined(rest, ""), !any(is_among<vocabulary::not_positions>)};
}

std::vector<Reading> readings_of(std::string_view name) {
  std::vector<Reading> readings;
  if (name.size() > longest_name) return readings;
  const Words words = words_in(name);
  const std::string letters = joined(words, "");
  std::vector<bool> is_boundary(letters.size() + 1);
  std::size_t end = 0;
  is_boundary[0] = true;
  for (const std::string& word : words) is_boundary[end += word.size()] = true;

  for (const AxisWord& axis : axis_words()) {
    for (std::size_t at = letters.find(axis.text); at != std::string::npos;
         at = letters.find(axis.text, at + 1)) {
      end = at + axis.text.size();
      const bool other_script = (axis.text[0] & 0x80) != 0;  // some put no spaces between words
      const bool whole = other_script || (is_boundary[at] && is_boundary[end]);
      if (!whole && !is_boundary[at] && !is_boundary[end]) continue;
      const Reading reading = reading_of(axis, words_around(words, at, end), whole);
      if (whole || reading.degrees || reading.trust != Trust::doubtful) readings.push_back(reading);
    }
  }
  // In "X (longitude)", the x adds nothing.
  const auto in_degrees = [](const Reading& reading) { return reading.degrees && reading.whole; };
  if (std::any_of(readings.begin(), readings.end(), in_degrees))
    std::erase_if(readings, [](const Reading& reading) { return !reading.degrees; });
  return readings;
}

int epsg_in(const Words& words) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string next = i + 1 < words.size() ? words[i + 1] : "";
    if (words[i] == "4326" || (words[i].ends_with("wgs") && next == "84")) return 4326;
    if (words[i].ends_with("epsg") && next.size() < 7) return static_cast<int>(to_number(next).value_or(0));
  }
  return 0;
}

bool holds_minutes(const std::string& name) {
  const Words words = words_in(name);
  return words.size() > 1 && is_among<vocabulary::minutes>(words.back()) && names_degrees(name);
}

// Pairs by x and y. Two names may match in several ways, and the surest counts.
class Pairs {
 public:
  void add(std::size_t x, std::size_t y, Trust trust, bool degrees) {
    constexpr std::size_t most = 64;
    if (x == y || pairs_.size() >= most) return;
    const auto [known, is_new] = pairs_.try_emplace({x, y}, NamedPair{x, y, trust, degrees});
    if (trust < known->second.trust) known->second = {x, y, trust, degrees};
  }

  std::vector<NamedPair> described(const Row& names) const {
    std::vector<NamedPair> list;
    for (const auto& [columns, found] : pairs_) {
      NamedPair& pair = list.emplace_back(found);
      const Words words = words_in(names[pair.x]);
      pair.epsg = epsg_in(words);
      if (pair.epsg == 4326) {
        pair.degrees = pair.degrees || !has_word(words, "utm");
        pair.epsg = 0;
      }
      pair.has_minutes = pair.degrees && !holds_minutes(names[pair.x]) &&
                         std::count_if(names.begin(), names.end(), holds_minutes) > 1;
    }
    return list;
  }

 private:
  std::map<std::pair<std::size_t, std::size_t>, NamedPair> pairs_;
};

}  // namespace

std::vector<NamedPair> pairs_named_in(const Row& names) {
  std::multimap<std::string, std::pair<std::size_t, Reading>> ys;
  std::vector<std::pair<std::size_t, Reading>> xs;
  std::array<std::vector<std::size_t>, 2> in_degrees;  // as y, and as x
  for (std::size_t column = 0; column < names.size(); ++column) {
    for (const Reading& reading : readings_of(names[column])) {
      if (!reading.is_position) continue;
      if (reading.x) xs.emplace_back(column, reading);
      if (!reading.x) ys.emplace(reading.rest, std::pair{column, reading});
      if (reading.degrees && reading.whole) in_degrees.at(reading.x ? 1 : 0).push_back(column);
    }
  }
  Pairs pairs;
  for (const auto& [x, along] : xs) {
    for (auto [twin, end] = ys.equal_range(along.rest); twin != end; ++twin) {
      const auto& [y, across] = twin->second;
      if (along.degrees == across.degrees)
        pairs.add(x, y, std::max(along.trust, across.trust), along.degrees);
    }
  }
  // "Longitude (west)" and "Latitude of the site" have only each other.
  const auto is_one = [](const auto& columns) {
    return !columns.empty() && columns.front() == columns.back();
  };
  if (is_one(in_degrees[0]) && is_one(in_degrees[1]))
    pairs.add(in_degrees[1][0], in_degrees[0][0], Trust::doubtful, true);
  return pairs.described(names);
}

std::vector<std::size_t> columns_named_as(bool x, const Row& names) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const std::vector<Reading> readings = readings_of(names[column]);
    const auto is_it = [&](const Reading& reading) {
      return reading.x == x && reading.trust == Trust::exact;
    };
    if (std::any_of(readings.begin(), readings.end(), is_it)) columns.push_back(column);
  }
  return columns;
}

std::vector<std::size_t> columns_matching(const std::string& patterns, const Row& names) {
  Row list = split_line(lower_case(patterns), ',');
  list.push_back(lower_case(patterns));  // one name may have a comma
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const std::string name = lower_case(names[column]);
    const auto matches = [&](const std::string& pattern) {
      return !pattern.empty() && (pattern == name || fnmatch(pattern.c_str(), name.c_str(), 0) == 0);
    };
    if (std::any_of(list.begin(), list.end(), matches)) columns.push_back(column);
  }
  return columns;
}

bool names_degrees(std::string_view name) {
  const std::vector<Reading> readings = readings_of(name);
  return std::any_of(readings.begin(), readings.end(), [](const Reading& reading) {
    return reading.degrees && (reading.whole || reading.trust == Trust::exact);
  });
}

bool names_wkt(std::string_view name) { return is_among<vocabulary::wkt>(glued(name)); }

bool names_geometry(std::string_view name) { return is_among<vocabulary::geometry>(glued(name)); }

std::optional<bool> names_latitude_first(std::string_view name) {
  const std::string letters = glued(name);
  if (letters == "geopoint2d") return true;  // the column that Opendatasoft's portals add
  std::array<std::size_t, 2> first{std::string::npos, std::string::npos};
  for (const AxisWord& axis : axis_words()) {
    std::size_t& at = first.at(axis.x ? 1 : 0);
    if (axis.family == Family::degrees) at = std::min(at, letters.find(axis.text));
  }
  if (first[0] == std::string::npos || first[1] == std::string::npos) return std::nullopt;
  return first[0] < first[1];
}

}  // namespace spread::gis
