// What a run reads, which no output may change. Each check throws if one would.
#pragma once

#include <string>
#include <vector>

#include "io/read/shapes.hpp"
#include "io/read/source.hpp"
#include "io/write/target.hpp"

namespace spread::gis {

class Inputs {
 public:
  // With the names that -within and -avoid give. Borrows the source.
  Inputs(const Source& source, const std::vector<std::string>& within, const std::vector<std::string>& avoid);

  void protect_from_file(const std::string& file) const;
  // By the names of its files and layers.
  void protect_from(const Destination& destination) const;
  // By what a database makes of those names.
  void protect_from(const Target& target) const;

 private:
  const Source& source_;
  std::vector<std::string> files_;
};

// Which layers hold shapes is known only when they have been read.
void protect_shapes_from(const Target& target, const ShapeSources& shapes);

}  // namespace spread::gis
