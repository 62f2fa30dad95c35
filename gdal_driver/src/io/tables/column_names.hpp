// What the names of a table's columns say about its coordinates.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "io/tables/table.hpp"

namespace spread::gis {

enum class Trust {
  exact,     // "lon", "Längengrad", "X (m)"
  affixed,   // "stop_lon", "utm_x"
  doubtful,  // "Länge", "site_x": only values like coordinates make them so
};

struct NamedPair {
  std::size_t x = 0, y = 0;
  Trust trust = Trust::exact;
  bool degrees = false;      // named as longitude and latitude, or as in WGS 84
  bool has_minutes = false;  // in columns of their own
  int epsg = 0;              // as in "x_epsg25832"
};

// Each two columns whose names differ only in the axis, in the order of x.
std::vector<NamedPair> pairs_named_in(const Row& names);

// The columns that are named as x, or else as y, with or without a twin.
std::vector<std::size_t> columns_named_as(bool x, const Row& names);
// The columns that match a user's list of names.
std::vector<std::size_t> columns_matching(const std::string& patterns, const Row& names);

bool names_degrees(std::string_view name);
bool names_wkt(std::string_view name);
bool names_geometry(std::string_view name);
// For a column that holds both coordinates, as "lat_lon" does.
std::optional<bool> names_latitude_first(std::string_view name);

}  // namespace spread::gis
