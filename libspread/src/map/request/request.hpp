// What is to be spread. Lengths are metres, or plain units where there is no CRS.
#pragma once

#include <string>
#include <vector>

#include "map/earth/crs.hpp"
#include "map/shapes/shapes.hpp"
#include "map/text/wording.hpp"
#include "solver/solve.hpp"

namespace spread::gis {

// The points of one layer. Each part of a multipoint is one of them.
struct PointSet {
  Crs crs;
  std::vector<Vec> home;
  std::vector<double> radius;         // 0 pins the point
  std::vector<double> size;           // empty, or each symbol's diameter
  std::vector<double> priority{};     // empty, or larger for those to show first; a blank is -infinity
  std::vector<std::int32_t> group{};  // empty, or a number that the layers share for each kind; -1 for none
};

// The valid shapes of one layer. With no CRS they are in that of the points.
struct ShapeSet {
  Crs crs;
  Shapes shapes;
  std::size_t repaired = 0;  // by the host
  std::size_t broken = 0;    // and left out
};

enum class IfCrowded { keep, shrink, hide };

struct Request {
  std::vector<PointSet> layers;  // spread together; their CRSs may differ
  Metric metric = Metric::l2;
  Method method = Method::refined;
  IfCrowded if_crowded = IfCrowded::keep;
  double spacing = 0;               // 0: none. The diameter in a layer with no sizes
  double margin = 0;                // added to what every pair needs
  bool is_unlimited = false;        // no radius was given: the radii are merely larger than any move
  bool ignores_zero_sizes = false;  // such points stay at home, and are in nobody's way
  Crs map_crs;
  std::vector<ShapeSet> within;
  double inset = 0;             // how far inside its polygons a moved point stays
  std::vector<ShapeSet> avoid;  // the polygons of one set neither overlap nor share an edge
  std::vector<std::string> group_names;
  Wording words;
  std::string map_option = "map_srs";  // the one that chose map_crs
};

struct PointRef {
  std::size_t layer = 0;
  Index point = 0;
};

// The message gives the cause; the caller knows which feature the point belongs to, and names it.
struct InvalidPoint : std::invalid_argument {
  InvalidPoint(const std::string& message, PointRef where) : std::invalid_argument(message), where(where) {}
  PointRef where;
};

}  // namespace spread::gis
