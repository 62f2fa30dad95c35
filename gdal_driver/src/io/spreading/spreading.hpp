// A source with its points placed: what the tool writes, and what the OGR driver shows.
#pragma once

#include <memory>

#include "io/read/points.hpp"
#include "io/read/shapes.hpp"
#include "map/report/report.hpp"

namespace spread::gis {

// What may shift a point after it is placed.
struct Drift {
  double rounding = 0;  // of the output's format, in metres
  bool reprojected = false;
};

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

// Reads the points and shapes, and places the points, with room for what writing will do to them.
Spreading spread_source(std::unique_ptr<Source> source, const Settings& settings, Drift drift, Meter meter);

}  // namespace spread::gis
