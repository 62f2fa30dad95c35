#include "map/preview/eckert.hpp"

#include "map/earth/space.hpp"

namespace spread::gis {
namespace {

// Of the angle that places a parallel on the map's round side. It equals the sine of the latitude.
double area_share(double angle) { return (angle + std::sin(angle) * (std::cos(angle) + 2)) / (2 + pi / 2); }

double angle_of(double latitude) {
  const double share = std::sin(std::abs(latitude));
  double angle = 0;
  // The share is concave, so Newton's steps rise to the root.
  for (double step = 1; step > 1e-9 && angle < pi / 2; angle += step)
    step = (share - area_share(angle)) * (2 + pi / 2) / (2 * std::cos(angle) * (1 + std::cos(angle)));
  return std::copysign(std::min(angle, pi / 2), latitude);
}

}  // namespace

Projection eckert_iv(double earth_radius, double central_meridian) {
  const double height = 2 * earth_radius * std::sqrt(pi / (4 + pi));
  const auto forward = [=](Vec place) {
    const double angle = angle_of(place.y * degree);
    return height * Vec{std::remainder(place.x - central_meridian, 360) / 180 * (1 + std::cos(angle)),
                        std::sin(angle)};
  };
  const auto inverse = [=](Vec at) {
    const double angle = std::asin(at.y / height);
    const double east = 180 * at.x / (height * (1 + std::cos(angle)));
    if (!(std::abs(east) <= 180)) return Vec{infinity, infinity};
    return Vec{std::remainder(central_meridian + east, 360),
               std::asin(std::clamp(area_share(angle), -1.0, 1.0)) / degree};
  };
  return {forward, inverse};
}

}  // namespace spread::gis
