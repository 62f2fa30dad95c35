#include "io/spreading/drift.hpp"

#include <algorithm>

namespace spread::gis {
namespace {

// The least room that a symbol needs; infinite with no spacing or sizes.
double least_need(const Request& request) {
  double least = request.spacing > 0 ? request.spacing : infinity;
  for (const PointSet& layer : request.layers) {
    for (const double size : layer.size) least = size > 0 ? std::min(least, size) : least;
  }
  return least + request.margin;
}

}  // namespace

Request with_room_for(double rounding, Request request) {
  for (PointSet& layer : request.layers) {
    // A radius that is too small to use must not pin its point, or its pairs would leave the figures.
    for (double& radius : layer.radius)
      radius = std::max(radius - rounding, std::min(radius, 1e-9 * rounding));
  }
  if (least_need(request) < infinity) request.margin += 2 * rounding;
  request.inset += rounding;
  return request;
}

void allow_for(double rounding, const Request& request, Figures& figures) {
  figures.closest = std::max(0.0, figures.closest - 2 * rounding);
  figures.upper_bound += 2 * rounding;
  figures.guarantee.reset();
  if (figures.fit == Fit::impossible) figures.fit = Fit::not_reached;
  // The room for rounding was shrunk with the symbols. Tiny ones among large must not shrink all to nothing.
  const double factor = figures.size_factor;
  figures.size_factor = std::max(factor / 2, factor - 2 * rounding * (1 - factor) / least_need(request));
}

}  // namespace spread::gis
