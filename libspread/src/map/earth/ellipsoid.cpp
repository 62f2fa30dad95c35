#include "map/earth/ellipsoid.hpp"

namespace spread::gis {

namespace {

constexpr int table_steps = 1024;

// A latitude is held as its cosine and sine, which keeps its precision at the poles.
Vec direction(double degrees) { return {std::cos(degrees * degree), std::sin(degrees * degree)}; }
Vec unit(Vec v) { return (1 / length(v)) * v; }

}  // namespace

Move move_by(Vec east_north, Metric metric) {
  const double azimuth = std::atan2(east_north.x, east_north.y) / degree;
  return {norm(east_north, metric), azimuth < 0 ? std::fmod(azimuth + 360, 360) : azimuth};
}

Ellipsoid::Ellipsoid(const Crs& crs) : spheroid_(crs.spheroid()) {
  const auto [major, flattening] = spheroid_;
  eccentricity_ = std::sqrt(flattening * (2 - flattening));
  for (int step = 0; step <= table_steps; ++step) {
    const double z2 = static_cast<double>(step) / table_steps;
    const Vec latitude = geodetic({std::sqrt(1 - z2), std::sqrt(z2)});
    const double e_sin = eccentricity_ * latitude.y;
    angle_per_metre_.push_back(std::sqrt(1 - e_sin * e_sin) /
                               (major * length(conformal(latitude, latitude, 1))));
  }
}

Vec Ellipsoid::offset(Vec from, Vec to) const {
  const auto [distance, azimuth] = geodesic_between(spheroid_, from, to);
  return distance * Vec{std::sin(azimuth * degree), std::cos(azimuth * degree)};
}

Vec Ellipsoid::travel(Vec from, Vec east_north) const {
  return geodesic_end(spheroid_, from, move_by(east_north, Metric::l2));
}

Vec Ellipsoid::travel_roughly(Vec from, Vec east_north) const {
  const Vec latitude = direction(from.y);
  if (length(east_north) > 1e-4 * radius() * latitude.x) return travel(from, east_north);
  const double e2 = eccentricity_ * eccentricity_;
  const double w2 = 1 - e2 * latitude.y * latitude.y;
  const double per_metre = std::sqrt(w2) / (radius() * degree);
  return from + per_metre * Vec{east_north.x / latitude.x, east_north.y * w2 / (1 - e2)};
}

// From the geodetic latitude to the conformal one, or back with a sign of -1. Not of unit length.
Vec Ellipsoid::conformal(Vec latitude, Vec geodetic, double sign) const {
  const double sigma = sign * std::sinh(eccentricity_ * std::atanh(eccentricity_ * geodetic.y));
  return {latitude.x, latitude.y * std::sqrt(1 + sigma * sigma) - sigma};
}

Vec Ellipsoid::geodetic(Vec conformal_latitude) const {
  Vec latitude = conformal_latitude;
  for (int round = 0; round < 50; ++round) {
    const Vec better = unit(conformal(conformal_latitude, latitude, -1));
    const bool settled = std::abs(better.y - latitude.y) < 1e-15;
    latitude = better;
    if (settled) break;
  }
  return latitude;
}

Vec3 Ellipsoid::to_sphere(Vec place) const {
  if (std::abs(place.y) >= 90) return {0, 0, std::copysign(1.0, place.y)};
  const Vec geodetic = direction(place.y);
  const Vec latitude = unit(conformal(geodetic, geodetic, 1));
  // So that 180 and -180, or 350 and -10, give the very same point.
  const double longitude = std::remainder(place.x, 360);
  const Vec out = direction(longitude == -180 ? 180 : longitude);
  return {latitude.x * out.x, latitude.x * out.y, latitude.y};
}

Vec Ellipsoid::from_sphere(Vec3 at) const {
  const Vec latitude = geodetic(unit({length(Vec{at.x, at.y}), at.z}));
  return {std::atan2(at.y, at.x) / degree, std::atan2(latitude.y, latitude.x) / degree};
}

double Ellipsoid::angle_per_metre(Vec3 at) const {
  const double place = at.z * at.z * table_steps;
  const int step = std::min(static_cast<int>(place), table_steps - 1);
  return angle_per_metre_[step] + (place - step) * (angle_per_metre_[step + 1] - angle_per_metre_[step]);
}

Range Ellipsoid::angle_per_metre(Vec3 at, double within) const {
  const double least = angle_per_metre_.front();
  const double most = angle_per_metre_.back();
  // z² changes no faster than the angle; a tenth more covers the table's curve.
  const double change = 1.1 * (most - least) * within * most;
  const double here = angle_per_metre(at);
  return {std::max(least, here - change), std::min(most, here + change)};
}

double Ellipsoid::distance(Vec3 a, Vec3 b, Metric metric) const {
  const Vec3 chord = b - a;
  const double across = length(chord);
  if (across == 0) return 0;
  const Vec3 middle = square(a + b) > 1e-20 ? (1 / length(a + b)) * (a + b) : Frame::on_sphere(a).y;
  // Up to some 1,000 km, Simpson's rule along the sphere's arc is right to two parts in a hundred million.
  const auto along_arc = [&] {
    return std::asin(across / 2) / 3 *
           (1 / angle_per_metre(a) + 4 / angle_per_metre(middle) + 1 / angle_per_metre(b));
  };
  const double metres = across < 0.16 ? along_arc() : length(offset(from_sphere(a), from_sphere(b)));
  if (metric == Metric::l2) return metres;
  const Frame frame = Frame::on_sphere(middle);
  return metres * norm({dot(chord, frame.x), dot(chord, frame.y)}, metric) / across;
}

}  // namespace spread::gis
