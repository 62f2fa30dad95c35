#include "map/earth/geodesic.hpp"

// GCC cannot see that the formulas set a value before they use it.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

// The formulas use the first three without including them.
// clang-format off
#include <boost/array.hpp>
#include <boost/geometry/core/radius.hpp>
#include <boost/geometry/formulas/karney_direct.hpp>
#include <boost/geometry/formulas/karney_inverse.hpp>
#include <boost/geometry/srs/spheroid.hpp>
// clang-format on
#include <numbers>

namespace spread::gis {
namespace {

using BoostSpheroid = boost::geometry::srs::spheroid<double>;
// With the reduced length, since Newton's method needs it whether or not it is asked for.
using Inverse = boost::geometry::formula::karney_inverse<double, true, true, false, true>;
using Direct = boost::geometry::formula::karney_direct<double>;

BoostSpheroid axes_of(Spheroid spheroid) {
  return {spheroid.semi_major, spheroid.semi_major * (1 - spheroid.flattening)};
}

// Some releases of Boost take degrees, and others radians. A step along the equator tells which.
double angles_per_degree(bool takes_radians) { return takes_radians ? std::numbers::pi / 180 : 1; }

}  // namespace

Move geodesic_between(Spheroid spheroid, Vec from, Vec to) {
  if (!std::isfinite(square(from) + square(to))) return {NAN, NAN};
  static const double unit =
      angles_per_degree(Inverse::apply(0.0, 0.0, 1.0, 0.0, BoostSpheroid()).distance > 1e6);
  const auto way = Inverse::apply(unit * from.x, unit * from.y, unit * to.x, unit * to.y, axes_of(spheroid));
  return {way.distance, way.azimuth / unit};
}

Vec geodesic_end(Spheroid spheroid, Vec from, Move move) {
  if (!std::isfinite(square(from) + move.distance + move.azimuth)) return {NAN, NAN};
  static const double unit = angles_per_degree(Direct::apply(0.0, 0.0, 1e6, 0.0, BoostSpheroid()).lat2 < 1);
  // At the very pole Boost loses the azimuth.
  const double latitude = std::clamp(from.y, -90 + 2e-14, 90 - 2e-14);
  const auto end =
      Direct::apply(unit * from.x, unit * latitude, move.distance, unit * move.azimuth, axes_of(spheroid));
  return {end.lon2 / unit, end.lat2 / unit};
}

}  // namespace spread::gis
