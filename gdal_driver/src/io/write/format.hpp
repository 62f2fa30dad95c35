// An output format, with the defaults under which it loses no text, no coordinate and no feature's place.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/handles.hpp"

namespace spread::gis {

// As the name of an output.
inline constexpr std::string_view standard_output = "-";

struct Format {
  GDALDriverH driver = nullptr;
  std::string name;
  std::vector<std::string> dataset_options;
  std::vector<std::string> layer_options;    // the user's
  std::vector<std::string> default_options;  // for a new layer, unless the user has set them

  bool is_sqlite = false;
  bool is_tiles = false;
  bool launders = false;        // it puts a new layer's name in lower case, with _ for some signs
  bool is_container = false;    // -overwrite replaces a layer, and keeps the others
  bool is_folder = false;       // the dataset is a folder that is replaced as a whole
  bool file_per_layer = false;  // so that a folder is just where the files go
  bool holds_one_layer = false;
  bool always_wgs84 = false;
  bool needs_geometry_columns = false;
  bool needs_geometry = false;  // it drops a feature that has none
  bool snaps_to_grid = false;
  std::optional<std::vector<std::string>> fixed_fields;  // where it can make no others
  std::optional<int> decimals;                           // where the user has asked for few

  // The name with the schema that the options put it in.
  std::string qualified(const std::string& layer) const;
  // The name that a new layer gets.
  std::string laundered(std::string layer) const;
  std::string extension() const;
  std::string file_of_layer(const std::string& folder, const std::string& layer) const;
};

// `driver` may be empty, and the destination's extension then decides. Throws UsageError.
Format choose_format(const std::string& driver, const std::string& destination,
                     std::vector<std::string> layer_options, std::vector<std::string> dataset_options);

// The driver whose connection strings look like this name, as "PG:dbname=maps" does; else null.
GDALDriverH driver_of_connection(const std::string& name);

}  // namespace spread::gis
