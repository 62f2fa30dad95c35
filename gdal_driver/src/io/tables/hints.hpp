// What the user has said about a source, and the words in which to ask for more.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "map/text/wording.hpp"

namespace spread::gis {

enum class StatedCrs { unstated, none, geographic, projected };

// Names are lists with commas, and may hold a *, as in GDAL.
struct Hints {
  std::string encoding;
  std::vector<std::string> layers;  // the sheets to read; none for all
  std::string x_names, y_names, geometry_names;
  std::optional<bool> latitude_first;  // where one cell holds both coordinates
  StatedCrs crs = StatedCrs::unstated;
  bool detect_types = false;
  bool needs_coordinates = true;
  bool bad_is_blank = false;
  Wording words;

  bool names_columns() const { return !x_names.empty() || !y_names.empty() || !geometry_names.empty(); }
};

// As the user would type them: "-oo ENCODING=CP1250" and "-centroids"; or "ENCODING=CP1250" and
// "CENTROIDS=YES".
std::string open_option(const Wording& words, std::string_view name, std::string_view value);
std::string flag_option(const Wording& words, std::string_view name);

// In double quotes, if a shell would part or expand it.
std::string for_shell(const std::string& word);

}  // namespace spread::gis
