// Spreads points that have a CRS. The tool, the driver, the C ABI and QGIS all come through here.
#pragma once

#include <ogr_srs_api.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/solve.hpp"

namespace spread::gis {

// Throughout: a CRS is borrowed, has x east (longitude) first, and may be null. Lengths are metres, or
// plain units where there is no CRS.

// The points of one layer. Each part of a multipoint is one of them.
struct PointSet {
  OGRSpatialReferenceH crs = nullptr;
  std::vector<Vec> home;
  std::vector<double> radius;  // 0 pins the point
  std::vector<double> size;    // empty, or each symbol's diameter
};

using Wkb = std::vector<unsigned char>;

// The shapes of one layer. A null CRS is taken to be that of the points.
struct ShapeSet {
  OGRSpatialReferenceH crs = nullptr;
  std::vector<Wkb> shapes;
};

struct Request {
  std::vector<PointSet> layers;  // spread together; their CRSs may differ
  Metric metric = Metric::l2;
  Method method = Method::refined;
  double spacing = 0;  // 0: none. The diameter in a layer with no sizes
  double margin = 0;   // added to what every pair needs
  OGRSpatialReferenceH map_crs = nullptr;
  std::vector<ShapeSet> within;
  double inset = 0;  // how far inside its polygons a moved point stays
  std::vector<ShapeSet> avoid;
};

// One entry for each point of the PointSet.
struct PlacedSet {
  std::vector<Vec> position;     // in the layer's CRS; home, bit for bit, if unmoved
  std::vector<double> distance;  // moved, in the chosen metric
  std::vector<double> azimuth;   // degrees clockwise from north; NaN if unmoved
  std::vector<double> gap;       // to the nearest other point; infinite if there is none
  std::vector<Status> status;
};

struct PointRef {
  std::size_t layer = 0;
  Index point = 0;
};

enum class Fit { no_spacing, met, not_reached, impossible };

// Distances are infinite where there is no pair with a point that can move.
struct Figures {
  std::size_t points = 0;
  std::size_t moved = 0;  // crowded ones that moved included
  std::size_t crowded = 0;
  std::size_t pinned = 0;
  std::size_t free = 0;        // in no polygon of `within`
  std::size_t obstructed = 0;  // crowded because they touch an obstacle
  double closest_before = infinity;
  double closest = infinity;
  double upper_bound = infinity;
  std::optional<double> guarantee;
  Fit fit = Fit::no_spacing;
  double share_reached = 1;  // of the spacing or the sizes, by the tightest pair
  double mean_displacement = 0;
  double max_displacement = 0;
  std::vector<PointRef> bottleneck;
};

struct Placement {
  std::vector<PlacedSet> layers;
  Figures figures;
  std::vector<std::string> notes;     // facts worth a line in the summary
  std::vector<std::string> warnings;  // input that had to be repaired
};

// The message gives the cause; the caller knows which feature the point belongs to, and names it.
struct InvalidPoint : std::invalid_argument {
  InvalidPoint(const std::string& message, PointRef where) : std::invalid_argument(message), where(where) {}
  PointRef where;
};

// Throws InvalidPoint, std::invalid_argument or Cancelled. Call it inside run_controlled.
Placement place(const Request& request, Control control = {});

}  // namespace spread::gis
