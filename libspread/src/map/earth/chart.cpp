#include "map/earth/chart.hpp"

namespace spread::gis {

namespace {

class Stereographic : public Chart {
 public:
  Stereographic(const Ellipsoid& ellipsoid, Vec3 centre)
      : Chart(ellipsoid), centre_(Frame::on_sphere(centre)), radius_(1 / ellipsoid.angle_per_metre(centre)) {}

  Metric metric() const override { return Metric::l2; }
  Vec to_plane(Vec3 at) const override { return radius_ * centre_.flatten(at); }

  Frame frame(Vec at) const override {
    const Vec p = (0.5 / radius_) * at;
    const double shrink = 2 / (1 + spread::square(p));
    // The inverse projection is a reflection along this vector, which carries the axes too.
    const Vec3 ray = centre_.origin + p.x * centre_.x + p.y * centre_.y;
    const Vec3 origin = shrink * ray - centre_.origin;
    return {origin, centre_.x - (shrink * p.x) * ray, centre_.y - (shrink * p.y) * ray, origin};
  }

  // A cap's image is a disk, whose near side is towards the centre.
  double inner(Vec3 at, double angle) const override {
    const double from = half_tangent(at);
    const double by = std::tan(std::min(angle, pi / 2) / 2);
    return 2 * radius_ * by * (1 + from * from) / (1 + from * by);
  }

  double turn(Vec3 /*at*/, double /*within*/) const override { return 0; }

 private:
  double half_tangent(Vec3 at) const { return length(centre_.flatten(at)) / 2; }

  double outer(Vec3 at, double angle) const override {
    const double from = half_tangent(at);
    const double by = std::tan(angle / 2);
    if (angle >= pi || from * by >= 1) return infinity;
    return 2 * radius_ * by * (1 + from * from) / (1 - from * by);
  }

  Range stretch(Vec3 at, double angle) const override {
    const double from = half_tangent(at);
    const auto at_tangent = [&](double tangent) { return radius_ * (1 + tangent * tangent); };
    if (angle == 0) return {at_tangent(from), at_tangent(from)};
    return {at_tangent(std::max(0.0, from - inner(at, angle) / (2 * radius_))),
            at_tangent(from + outer(at, angle) / (2 * radius_))};
  }

  Frame centre_;
  double radius_;
};

class Mercator : public Chart {
 public:
  Mercator(const Ellipsoid& ellipsoid, Vec3 centre)
      : Chart(ellipsoid),
        out_((1 / ring(centre)) * Vec{centre.x, centre.y}),
        height_(height(centre)),
        radius_(ring(centre) / ellipsoid.angle_per_metre(centre)) {}

  Metric metric() const override { return Metric::linf; }

  Vec to_plane(Vec3 at) const override {
    const Vec out{at.x, at.y};
    return radius_ * Vec{std::atan2(cross(out_, out), dot(out_, out)), height(at) - height_};
  }

  Frame frame(Vec at) const override {
    const double east = at.x / radius_;
    const double north = height_ + at.y / radius_;
    const Vec out = std::cos(east) * out_ + std::sin(east) * Vec{-out_.y, out_.x};
    return Frame::on_sphere({out.x / std::cosh(north), out.y / std::cosh(north), std::tanh(north)});
  }

  double inner(Vec3 at, double angle) const override {
    angle = std::min(angle, 1.0);
    // The last factor allows for the bend of the geodesics to the square's corners.
    return angle * stretch(at, angle).low * (1 - angle * angle / 4);
  }

  double turn(Vec3 at, double within) const override {
    return turn_over(at, within * ellipsoid().most_angle_per_metre());
  }

 private:
  static double ring(Vec3 at) { return length(Vec{at.x, at.y}); }
  static double height(Vec3 at) { return std::asinh(at.z / ring(at)); }
  static double from_pole(Vec3 at) { return std::atan2(ring(at), std::abs(at.z)); }

  static double turn_over(Vec3 at, double angle) {
    const double nearest = from_pole(at) - angle;
    return nearest > 0 ? angle / std::tan(nearest) : infinity;
  }

  double outer(Vec3 at, double angle) const override {
    const double corner = root2 * angle;
    return (angle + corner * turn_over(at, corner)) * stretch(at, corner).high;
  }

  Range stretch(Vec3 at, double angle) const override {
    if (angle == 0) return {radius_ / ring(at), radius_ / ring(at)};
    const double from = from_pole(at);
    return {radius_ / std::sin(std::min(from + angle, pi / 2)),
            from > angle ? radius_ / std::sin(from - angle) : infinity};
  }

  Vec out_;  // towards the central meridian
  double height_;
  double radius_;
};

}  // namespace

std::unique_ptr<Chart> Chart::round(const Ellipsoid& ellipsoid, Vec3 centre) {
  return std::make_unique<Stereographic>(ellipsoid, centre);
}

std::unique_ptr<Chart> Chart::square(const Ellipsoid& ellipsoid, Vec3 centre) {
  return std::make_unique<Mercator>(ellipsoid, centre);
}

Range Chart::scale(Vec3 at, double within) const {
  const Range angle = ellipsoid_.angle_per_metre(at, within);
  const Range per_angle = stretch(at, within * angle.high);
  return {angle.low * per_angle.low, angle.high * per_angle.high};
}

Range Chart::radii(Vec3 at, double radius) const {
  if (radius == 0) return {0, 0};
  // Degrees in doubles resolve a few nanometres.
  constexpr double rounding = 2e-8;
  const Range angle = ellipsoid_.angle_per_metre(at, diagonal(metric()) * radius);
  return {inner(at, std::max(radius - rounding, radius / 2) * angle.low),
          outer(at, (radius + rounding) * angle.high)};
}

}  // namespace spread::gis
