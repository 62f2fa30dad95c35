// What lies under the points: the graticule, and the shapes of -within and -avoid.
#pragma once

#include "map/boundaries/constraints.hpp"
#include "map/preview/view.hpp"

namespace spread::gis {

class Backdrop {
 public:
  Backdrop(const Run& run, Control control);

  // SVG elements, in the view's pixels.
  std::string draw(const View& view) const;

 private:
  std::vector<Drawing> areas_;
  std::vector<Drawing> obstacles_;
  Control control_;
};

}  // namespace spread::gis
