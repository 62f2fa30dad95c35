// The points of one panel: each as a symbol, or their density where they are too many for that.
#pragma once

#include "preview/view.hpp"

namespace spread::gis {

enum class Moment { before, after };

// SVG elements, in the view's pixels.
std::string draw_points(const View& view, Moment moment, Metric metric);

// For a close-up: how far the tightest points may go and, before, how many are in each stack.
std::string annotate(const View& view, Moment moment, Metric metric);

// How the points are drawn, if not at their true size.
std::string remark_on_size(const View& view);

}  // namespace spread::gis
