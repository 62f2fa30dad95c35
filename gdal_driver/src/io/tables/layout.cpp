#include "io/tables/layout.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "io/tables/two_columns.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

using Columns = std::vector<std::size_t>;

class Search {
 public:
  Search(const Row& names, const Sample& sample, const Hints& hints)
      : names_(names),
        distinct_(distinct_names(names)),
        sample_(sample),
        hints_(hints),
        two_(distinct_, sample, hints) {}

  Layout as_told() const {
    if (!hints_.geometry_names.empty()) return one_of(told(hints_.geometry_names));
    const Columns xs = hints_.x_names.empty() ? columns_named_as(true, names_) : told(hints_.x_names);
    const Columns ys = hints_.y_names.empty() ? columns_named_as(false, names_) : told(hints_.y_names);
    if (xs.empty() || ys.empty()) fail();
    if (xs == ys) return one_of(xs);
    const std::vector<NamedPair> known = pairs_named_in(names_);
    std::vector<NamedPair> pairs;
    for (const std::size_t x : xs) {
      for (const std::size_t y : ys) {
        if (x == y) continue;
        NamedPair& pair = pairs.emplace_back(NamedPair{x, y});
        for (const NamedPair& named : known) {
          if (std::minmax(named.x, named.y) != std::minmax(x, y)) continue;
          pair.degrees = named.degrees && (named.trust != Trust::doubtful || two_.best_of({named}));
          pair.epsg = named.epsg;
        }
      }
    }
    const auto best = two_.best_of(pairs);
    return best ? *best : two_.insist_on(pairs.at(0));
  }

  // From the surest sign to the weakest.
  Layout unaided() const {
    if (const auto own = written_by_spread()) return *own;
    if (const Columns wkt = columns_where([&](auto i) { return names_wkt(names_[i]); }); !wkt.empty())
      return one_of(wkt);

    const std::vector<NamedPair> pairs = pairs_named_in(names_);
    const auto is_exact = [](const NamedPair& pair) { return pair.trust == Trust::exact; };
    const Columns geometries = columns_where([&](std::size_t column) {
      if (!names_geometry(names_[column])) return false;
      const PlaceValues values(sample_, column);
      return values.geometries > 0 || (values.filled == 0 && pairs.empty());
    });
    if (!geometries.empty() && std::none_of(pairs.begin(), pairs.end(), is_exact)) return one_of(geometries);
    if (const auto best = two_.best_of(pairs)) return *best;
    if (!geometries.empty()) return one_of(geometries);
    if (auto found = by_values()) {
      found->evident = false;
      return *found;
    }
    // What is wrong with their values is the most useful thing to say.
    for (const NamedPair& pair : pairs) {
      if (is_exact(pair) || (pair.degrees && pair.trust == Trust::affixed)) return two_.insist_on(pair);
    }
    fail();
  }

 private:
  template <class Test>
  Columns columns_where(Test test) const {
    Columns columns(names_.size());
    std::iota(columns.begin(), columns.end(), 0);
    std::erase_if(columns, [&](std::size_t column) { return !test(column); });
    return columns;
  }

  Columns told(const std::string& patterns) const {
    Columns columns = columns_matching(patterns, distinct_);
    if (!columns.empty()) return columns;
    const std::string nearest = nearest_word(patterns, distinct_);
    throw NoCoordinates("there is no column " + in_quotes(patterns) + " among " + listed() +
                        (nearest.empty() ? "" : "; did you mean " + in_quotes(nearest) + "?"));
  }

  // Spread's own CSV output says where the new positions are, beside any columns that it passed through.
  std::optional<Layout> written_by_spread() const {
    const auto named = [&](const char* name) { return columns_matching(name, names_); };
    if (named("spr_x0").empty()) return std::nullopt;
    if (!named("spr_wkt").empty()) return one_of(named("spr_wkt"));
    if (!named("spr_x").empty() && !named("spr_y").empty())
      return two_.insist_on({named("spr_x")[0], named("spr_y")[0]});
    if (names_.size() > 1 && names_[0] == "X" && names_[1] == "Y") return two_.best_of({{0, 1}});
    return std::nullopt;
  }

  std::optional<Layout> by_values() const {
    Columns points, pairs, shapes, longitudes, latitudes;
    for (std::size_t column = 0; column < names_.size(); ++column) {
      const PlaceValues place(sample_, column);
      if (place.most(place.geometries)) (place.most(place.points) ? points : shapes).push_back(column);
      const bool degrees = place.most(std::max(place.latitude_first, place.longitude_first));
      if (degrees && (place.fractions > 0 || place.with_hemisphere > 0)) pairs.push_back(column);
      const AxisValues axis(sample_, column);
      if (axis.fractions == 0 || !axis.most(axis.with_hemisphere)) continue;
      if (axis.most(axis.longitudes)) longitudes.push_back(column);
      if (axis.most(axis.latitudes)) latitudes.push_back(column);
    }
    if (!points.empty()) return one_of(points);
    if (longitudes.size() == 1 && latitudes.size() == 1) return two_.insist_on({longitudes[0], latitudes[0]});
    if (!pairs.empty()) return one_of(pairs);
    if (!shapes.empty()) return one_of(shapes);
    return std::nullopt;
  }

  // Each of the columns holds whole positions.
  Layout one_of(const Columns& columns) const {
    const std::size_t column = columns.at(0);
    if (!std::all_of(columns.begin(), columns.end(),
                     [&](auto other) { return repeats(sample_, column, other); })) {
      std::vector<std::string> choices;
      for (const std::size_t choice : columns) choices.push_back(in_quotes(distinct_[choice]));
      throw std::runtime_error("the coordinates could be in " + joined(choices, " or ") +
                               ": which? Pass its name, as in " +
                               open_option(hints_.words, "GEOM_POSSIBLE_NAMES", distinct_[column]));
    }
    const PlaceValues values(sample_, column);
    if (values.two_numbers <= values.geometries) return {Layout::Kind::geometry, column, column};
    Layout layout{Layout::Kind::one_column, column, column, is_latitude_first(column, values)};
    layout.in_degrees = values.most(std::max(values.latitude_first, values.longitude_first));
    return layout;
  }

  bool is_latitude_first(std::size_t column, const PlaceValues& values) const {
    if (hints_.latitude_first) return *hints_.latitude_first;
    // One mistyped row is no evidence.
    const auto [fewer, more] = std::minmax(values.latitude_first, values.longitude_first);
    if (values.most(more) && 5 * (more - fewer) > more) return values.latitude_first == more;
    if (const auto named = names_latitude_first(names_[column])) return *named;
    if (values.most(values.with_hemisphere)) return true;  // each cell tells its own order
    throw std::runtime_error(
        in_quotes(names_[column]) + " holds both coordinates, and either order is possible: pass " +
        open_option(hints_.words, "COORDINATE_ORDER", "LAT_LON") + " if the latitude comes first, or " +
        open_option(hints_.words, "COORDINATE_ORDER", "LON_LAT"));
  }

  std::string listed() const {
    constexpr std::size_t most = 60;
    Row quoted(distinct_.begin(), distinct_.begin() + std::min(distinct_.size(), most));
    std::transform(quoted.begin(), quoted.end(), quoted.begin(), in_quotes);
    return joined(quoted);
  }

  [[noreturn]] void fail() const {
    const bool lacks_crs = hints_.crs == StatedCrs::unstated;
    throw NoCoordinates("found no columns of coordinates, such as lon and lat or x and y, among " + listed() +
                        ": name them with " + open_option(hints_.words, "X_POSSIBLE_NAMES", "NAME") + " " +
                        open_option(hints_.words, "Y_POSSIBLE_NAMES", "NAME") +
                        (lacks_crs ? ", and their CRS: " + hints_.words.setting("a_srs", "EPSG:4326") +
                                         " if x is the longitude and y the latitude"
                                   : ""));
  }

  const Row& names_;
  Row distinct_;
  const Sample& sample_;
  const Hints& hints_;
  TwoColumns two_;
};

// Spread's own output has each move both in metres and in the unit of its coordinates.
bool moved_in_degrees(const Row& names, const Sample& sample) {
  const Columns columns = columns_matching("spr_dx,spr_dy,spr_dist", names);
  return columns.size() == 3 && std::any_of(sample.begin(), sample.end(), [&](const Row& row) {
           const auto value = [&](std::size_t which) { return parse_cell(row[columns[which]]).value; };
           const double metres_per_unit = value(2) / std::hypot(value(0), value(1));
           return metres_per_unit > 5'000 && metres_per_unit < 115'000;
         });
}

}  // namespace

Row distinct_names(Row names) {
  std::set<std::string> taken;
  for (const std::string& name : names) taken.insert(lower_case(name));
  std::map<std::string, std::size_t> uses;
  for (std::string& name : names) {
    std::size_t& number = uses[lower_case(name)];
    if (++number == 1 || name.empty()) continue;
    while (!taken.insert(lower_case(name) + "_" + std::to_string(number)).second) ++number;
    name += "_" + std::to_string(number);
  }
  return names;
}

Layout find_layout(const Row& names, const Sample& sample, const Hints& hints) {
  const Search search(names, sample, hints);
  Layout layout = hints.names_columns() ? search.as_told() : search.unaided();
  layout.in_degrees = layout.in_degrees || moved_in_degrees(names, sample);
  return layout;
}

}  // namespace spread::gis
