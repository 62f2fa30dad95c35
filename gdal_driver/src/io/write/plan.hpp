// What a run will write where, and whether that would harm what it reads.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/read/shapes.hpp"
#include "io/read/source.hpp"
#include "io/write/format.hpp"
#include "options/settings.hpp"

namespace spread::gis {

struct Destination {
  std::string name;
  Format format;
  std::vector<std::string> layers;
  bool as_folder = false;  // its name is that of one file, but it needs one for each layer
};

struct Plan {
  Destination points;                  // a layer for each of the source's, and then perhaps the leaders
  std::optional<Destination> leaders;  // if they go elsewhere
  std::string leader_layer;
  std::vector<std::string> inputs;  // the files that are read

  // Throws if the file is one of the inputs.
  void protect_inputs(const std::string& file) const;
  // Throws if the destination is a file, or a layer of a file, that the source reads.
  void protect_source(const Destination& destination, const Source& source) const;
  // Throws if an output is a layer that shapes were read from.
  void protect_shapes(const ShapeSources& shapes) const;
};

// All that may be a connection string, or a part of one that the shell has split off.
std::vector<std::string> names_given(const Settings& settings);

[[noreturn]] void fail_on_source_layer(const Destination& destination);
[[noreturn]] void fail_on_shapes_layer(const std::string& dataset, const std::string& layer);

// Touches no file. Throws if the outputs clash with each other or with a source.
Plan make_plan(const Settings& settings, const std::string& destination, Format format, const Source& source);

}  // namespace spread::gis
