// Karney's geodesics. Boost.Geometry stays behind this header, since it is slow to compile.
#pragma once

#include "solver/geometry/vec.hpp"

namespace spread::gis {

struct Spheroid {
  double semi_major = 0;
  double flattening = 0;
};

// A journey on the ground.
struct Move {
  double distance = 0;  // metres
  double azimuth = 0;   // degrees clockwise from north
};

// A Vec is longitude and latitude in degrees.
Move geodesic_between(Spheroid spheroid, Vec from, Vec to);
Vec geodesic_end(Spheroid spheroid, Vec from, Move move);

}  // namespace spread::gis
