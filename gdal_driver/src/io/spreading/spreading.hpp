// A source with its points placed: what the tool writes, and what the OGR driver shows.
#pragma once

#include <memory>

#include "io/read/points.hpp"
#include "io/read/shapes.hpp"
#include "io/spreading/drift.hpp"
#include "map/report/report.hpp"

namespace spread::gis {

// What the first pass finds.
struct Reading {
  ShapeSources shapes;
  std::vector<RawShapes> within, avoid;
  SourcePoints points;
  double seconds = 0;
};

Reading read_source(const Source& source, const MapSettings& settings, Meter meter);

// The layers of the request and of the placement are those of the spreading's `indexes`.
struct Arrangement {
  Prepared prepared;
  Placement placement;
};

struct Spreading {
  std::unique_ptr<Source> source;
  std::vector<LayerIndex> indexes;
  std::vector<bool>
      has_true_homes;  // for each of those: false if a multipoint has lost some to an earlier run
  std::vector<Arrangement> arrangements;  // one, or one for each zoom of a range
  Report report;

  const SourceLayer& source_layer(std::size_t layer) const {
    return source->layers()[indexes[layer].source_layer];
  }
  // With no zoom, the only one.
  const Arrangement& arrangement_at(std::optional<int> zoom) const;
};

// Places the points, with room for what writing will do to them.
Spreading spread_reading(std::unique_ptr<Source> source, Reading reading, const MapSettings& settings,
                         Drift drift, Meter meter);

// Both steps.
Spreading spread_source(std::unique_ptr<Source> source, const MapSettings& settings, Drift drift,
                        Meter meter);

}  // namespace spread::gis
