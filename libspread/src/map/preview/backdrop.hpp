// What lies under the points: the graticule, and the shapes of -within and -avoid.
#pragma once

#include "map/preview/view.hpp"

namespace spread::gis {

class Backdrop {
 public:
  Backdrop(const PointList& list, Control control);

  // SVG elements, in the view's pixels.
  std::string draw(const View& view) const;

 private:
  struct Drawing {
    Crs crs;
    std::vector<Path> rings;
    std::vector<Path> lines;
  };
  static std::vector<Drawing> drawings_of(const PointList& list, std::span<const ShapeSet> sets);

  std::vector<Drawing> areas_;
  std::vector<Drawing> obstacles_;
  Control control_;
};

}  // namespace spread::gis
