// What one panel of the preview shows: a plane, a window on it, and the points there.
#pragma once

#include <functional>
#include <vector>

#include "map/earth/transform.hpp"
#include "map/request/point_list.hpp"

namespace spread::gis {

struct Lens {
  Crs crs;
  // The plane's units for one metre of spacing, at a point of it.
  std::function<double(Vec)> scale;
  bool shows_globe = false;
  bool shows_ground = true;          // radii are as true in it as symbols are
  std::string remark;                // for the scale bar
  std::optional<double> meridian{};  // in the middle of the plane, where that is known
};

// A point as it is drawn, in a plane or in pixels.
struct Mark {
  Vec home;
  Vec position;
  float diameter = 0;
  float radius = 0;
  Status status = Status::kept;
  bool has_leader = false;
  bool is_tightest = false;
  bool is_drawn = true;  // not if it stands for a quantity of nothing
  std::int32_t group = -1;
  Index count = 1;
};

struct View {
  Lens lens;
  Compass compass;
  Vec centre;               // in the plane
  double zoom = 1;          // pixels for one unit of the plane
  Vec size;                 // in pixels
  std::vector<Mark> marks;  // in pixels
  double size_factor = 1;   // of the symbols afterwards
  bool has_groups = false;

  Vec to_pixels(Vec at) const {
    const Vec step = zoom * compass(at - centre);
    return {size.x / 2 + step.x, size.y / 2 - step.y};
  }
  Vec to_plane(Vec pixel) const {
    const Vec step = (1 / zoom) * Vec{pixel.x - size.x / 2, size.y / 2 - pixel.y};
    return centre + Vec{dot(step, compass.x), dot(step, compass.y)};
  }
  bool shows(Vec pixel, double margin = 0) const {
    return pixel.x >= -margin && pixel.x <= size.x + margin && pixel.y >= -margin &&
           pixel.y <= size.y + margin;
  }
};

// The placed layers are the list's own.
using PlacedLayers = std::vector<const PlacedSet*>;

struct Views {
  View whole;
  View close;
  Box close_in_whole;  // in pixels
  Vec spot;            // the tightest one, in its layer's CRS
};

// `tightest` numbers points as the list does. With no spacing, symbols are as wide as the closest pair is
// apart.
Views views_of(const PointList& list, const PlacedLayers& placed, std::vector<Index> tightest,
               const Figures& figures, double width, Control control);

}  // namespace spread::gis
