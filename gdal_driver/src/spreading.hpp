// A source with its points placed: what the tool writes, and what the OGR driver shows.
#pragma once

#include <memory>

#include "read/points.hpp"
#include "read/shapes.hpp"
#include "report/report.hpp"

namespace spread::gis {

// The layers of the request and of the placement are those of `indexes`.
struct Spreading {
  std::unique_ptr<Source> source;
  ShapeSources shapes;
  std::vector<LayerIndex> indexes;
  Prepared prepared;
  Placement placement;
  Report report;

  const SourceLayer& source_layer(std::size_t layer) const {
    return source->layers()[indexes[layer].source_layer];
  }
};

// Reads the points and shapes, and places the points. `rounding` is how far, in metres, the output's format
// may shift a point afterwards; room is left for it.
Spreading spread_source(std::unique_ptr<Source> source, const Settings& settings, double rounding,
                        Meter meter);

}  // namespace spread::gis
