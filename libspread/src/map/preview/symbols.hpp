// The points of one panel: each as a symbol, or their density where they are too many for that.
#pragma once

#include "map/preview/view.hpp"

namespace spread::gis {

enum class Moment { before, after };

// SVG elements, in the view's pixels.
std::string draw_points(const View& view, Moment moment, Metric metric);

// How far the tightest points may go, unless their disks are too many to read.
std::string draw_radii(const View& view, Metric metric);

// For the largest stacks: how many points share a home, and afterwards how many a shown point stands for.
std::string label_stacks(const View& view, Moment moment);

// How the points are drawn, if not at their true size.
std::string remark_on_size(const View& view);

}  // namespace spread::gis
