// What writing may do to a point after it is placed, and the room that is left for it.
#pragma once

#include "map/request/placement.hpp"

namespace spread::gis {

struct Drift {
  double rounding = 0;  // to the output's decimals, in metres
  int tile_extent = 0;  // the steps across a vector tile; 0 in other formats
  bool reprojected = false;
};

// Smaller radii and a wider spacing, so that both still hold after a shift of `rounding`.
Request with_room_for(double rounding, Request request);

// Turns the figures of that request into what is sure to hold after the shift. `request` is the original.
void allow_for(double rounding, const Request& request, Figures& figures);

}  // namespace spread::gis
