#include "io/tables/table_header.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <array>
#include <span>
#include <stdexcept>

#include "io/tables/top_rows.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

using Columns = std::vector<std::size_t>;
using Names = std::span<const char* const>;

constexpr std::array longitudes{"lon",     "long",   "lng",         "longitude", "decimallongitude",
                                "reclong", "reclon", "locationlong"};
constexpr std::array latitudes{"lat", "latitude", "decimallatitude", "reclat", "locationlat"};
constexpr std::array eastings{"x", "easting", "pointx", "xcoord", "coordx", "xcoordinate"};
constexpr std::array northings{"y", "northing", "pointy", "ycoord", "coordy", "ycoordinate"};
constexpr std::array geometries{"wkt", "wktgeom"};
constexpr std::array likely_geometries{"geometry", "geom", "thegeom"};
constexpr std::array units{"", "dd", "deg", "degrees", "wgs84", "m", "°"};

// Letter case, punctuation and a unit do not count: "Longitude (deg)" is a longitude.
bool is_among(std::string_view name, Names known) {
  const std::string bare = bare_word(name);
  const bool has_parts = bare.size() < name.size();
  return std::any_of(known.begin(), known.end(), [&](std::string_view word) {
    if (!has_parts || !bare.starts_with(word)) return bare == word;
    return std::find(units.begin(), units.end(), bare.substr(word.size())) != units.end();
  });
}

template <class Test>
Columns columns_where(const Row& names, Test test) {
  Columns columns;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (test(names[i])) columns.push_back(i);
  }
  return columns;
}

Columns known_columns(const Row& names, Names known) {
  return columns_where(names, [&](const std::string& name) { return is_among(name, known); });
}

Columns named_columns(const Row& names, const std::string& patterns) {
  const Row list = split_line(lower_case(patterns), ',');
  return columns_where(names, [&](const std::string& name) {
    return std::any_of(list.begin(), list.end(), [&](const std::string& pattern) {
      return !pattern.empty() &&
             (same_word(pattern, name) || fnmatch(pattern.c_str(), lower_case(name).c_str(), 0) == 0);
    });
  });
}

struct Candidates {
  Columns x, y, geometry;

  bool empty() const { return x.empty() && geometry.empty(); }
  void add(const Columns& more_x, const Columns& more_y) {
    if (more_x.empty() || more_y.empty()) return;
    x.insert(x.end(), more_x.begin(), more_x.end());
    y.insert(y.end(), more_y.begin(), more_y.end());
  }
};

// Spread's own CSV output says where the new positions are, beside any columns that it passed through.
Candidates written_by_spread(const Row& names) {
  Candidates found;
  if (named_columns(names, "spr_x0").empty()) return found;
  found.geometry = named_columns(names, "spr_wkt");
  if (found.empty()) found.add(named_columns(names, "spr_x"), named_columns(names, "spr_y"));
  if (found.empty() && names.size() > 1 && names[0] == "X" && names[1] == "Y") found.add({0}, {1});
  return found;
}

Candidates candidates_in(const Row& names, const TableHints& hints) {
  Candidates found;
  const auto axis = [&](const std::string& hint, Names known) {
    return hint.empty() ? known_columns(names, known) : named_columns(names, hint);
  };
  if (!hints.geometry_names.empty()) return {{}, {}, named_columns(names, hints.geometry_names)};
  if (hints.x_names.empty() && hints.y_names.empty()) {
    found = written_by_spread(names);
    if (found.empty()) found.geometry = known_columns(names, geometries);
    if (!found.empty()) return found;
  }
  found.add(axis(hints.x_names, longitudes), axis(hints.y_names, latitudes));
  if (hints.x_names.empty() || hints.y_names.empty()) {
    found.add(axis(hints.x_names, eastings), axis(hints.y_names, northings));
  }
  if (found.empty() && hints.x_names.empty() && hints.y_names.empty() && names.size() > 1) {
    found.geometry = known_columns(names, likely_geometries);
  }
  return found;
}

std::optional<std::size_t> the_one(const Columns& columns, const Row& names, const std::string& remedy) {
  if (columns.empty()) return std::nullopt;
  if (columns.front() == columns.back()) return columns[0];
  std::vector<std::string> choices;
  for (const std::size_t column : columns) choices.push_back(in_quotes(names[column]));
  throw std::runtime_error("the coordinates could be in " + joined(choices, " or ") + ": which? Pass " +
                           remedy);
}

void choose_columns(TableHeader& header, const Candidates& found) {
  const Row& names = header.names;
  header.geometry = the_one(found.geometry, names, "-oo GEOM_POSSIBLE_NAMES=NAME");
  if (header.geometry) return;
  const std::string remedy = "their names, as in -oo X_POSSIBLE_NAMES=" + names[found.x[0]] +
                             " -oo Y_POSSIBLE_NAMES=" + names[found.y[0]];
  header.x = the_one(found.x, names, remedy);
  header.y = the_one(found.y, names, remedy);
  header.geographic = names_longitude(names[found.x[0]]) && is_among(names[found.y[0]], latitudes);
}

}  // namespace

bool names_longitude(std::string_view name) { return is_among(name, longitudes); }

TableHeader find_header(LineReader& lines, const TableHints& hints) {
  TableHeader widest;
  TableHeader chosen;
  Candidates found;
  TopRows rows(lines);
  for (std::string line; rows.next(line);) {
    const Row below = split_line(line, chosen.separator);
    if (below.size() == chosen.names.size() && !is_blank(below) && candidates_in(below, hints).empty()) break;
    for (const char separator : separators) {
      TableHeader header{rows.line_number(), separator, names_on(line, separator), {}, {}, {}};
      if (is_blank(header.names)) continue;
      header.padded = true;
      for (std::size_t at = line.find(separator); at != std::string::npos;
           at = line.find(separator, at + 1)) {
        header.padded = header.padded && line[at + 1] == ' ';
      }
      // A title may mention "lat, lon" too, but the header is at least as wide.
      Candidates here = candidates_in(header.names, hints);
      if (!here.empty() && header.names.size() > chosen.names.size()) {
        chosen = header;
        found = std::move(here);
      }
      if (header.names.size() > widest.names.size()) widest = std::move(header);
    }
  }
  if (!found.empty()) {
    choose_columns(chosen, found);
    return chosen;
  }
  if (widest.names.empty()) throw std::runtime_error("the file is empty");
  if (!hints.needs_coordinates) return widest;
  widest.names.resize(std::min<std::size_t>(widest.names.size(), 60));
  for (std::string& name : widest.names) name = in_quotes(name);
  throw std::runtime_error("found no columns of coordinates, such as lon and lat or x and y, among " +
                           joined(widest.names) +
                           ": name them with -oo X_POSSIBLE_NAMES=NAME -oo Y_POSSIBLE_NAMES=NAME");
}

}  // namespace spread::gis
