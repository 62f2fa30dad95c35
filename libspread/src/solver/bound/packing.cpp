#include "solver/bound/packing.hpp"

namespace spread {
namespace {

using std::numbers::pi;
using std::numbers::sqrt3;

constexpr std::size_t sides = Enclosure::sides;

const std::array<Vec, sides>& directions() {
  static const std::array<Vec, sides> table = [] {
    std::array<Vec, sides> all;
    for (std::size_t k = 0; k < sides; ++k) {
      // Quarter turns are made exactly, so that a box is measured exactly.
      const double angle = 2 * pi * static_cast<double>(k) / sides;
      all[k] = k < sides / 4 ? Vec{std::cos(angle), std::sin(angle)}
                             : Vec{-all[k - sides / 4].y, all[k - sides / 4].x};
    }
    return all;
  }();
  return table;
}

}  // namespace

double bound_in_convex(double count, double area, double perimeter) {
  // count - 1 <= 2 area / (sqrt(3) δ²) + perimeter / (2 δ), solved for δ.
  const double half = perimeter / 2;
  return (half + std::sqrt(half * half + 8 * (count - 1) * area / sqrt3)) / (2 * (count - 1));
}

double bound_in_disk(double count, double radius) {
  // Seen from the centre, two of the points are at most a turn over `count` apart.
  const double by_angle = count < 6 ? 2 * radius * std::sin(pi / count) : radius;
  return std::min(by_angle, bound_in_convex(count, pi * radius * radius, 2 * pi * radius));
}

double bound_in_box(double count, Vec extent) {
  const auto pitch = [](double side, double points) { return points > 1 ? side / (points - 1) : infinity; };
  const auto across = [&](double columns) { return pitch(extent.x, columns); };
  const auto down = [&](double columns) { return pitch(extent.y, std::ceil(count / columns)); };
  // More columns leave less room across and more down: the best is where the two meet.
  double few = 1;
  double many = count;
  while (many - few > 1) {
    const double middle = std::floor((few + many) / 2);
    (across(middle) > down(middle) ? few : many) = middle;
  }
  return std::max(down(few), across(many));
}

void Enclosure::add(Vec centre, double radius) {
  const auto& normal = directions();
  for (std::size_t k = 0; k < sides; k += stride_)
    extent_[k] = std::max(extent_[k], dot(normal[k], centre) + radius);
}

double Enclosure::excess(Vec centre, double radius) const {
  const auto& normal = directions();
  double most = -infinity;
  for (std::size_t k = 0; k < sides; k += stride_) most = std::max(most, dot(normal[k], centre) - extent_[k]);
  return most + radius;
}

double Enclosure::bound(double count) const {
  if (stride_ > 1)
    return bound_in_box(count, {extent_[0] + extent_[2 * stride_], extent_[stride_] + extent_[3 * stride_]});
  const Vec turn = directions()[1];
  double area = 0;
  double perimeter = 0;
  for (std::size_t k = 0; k < sides; ++k) {
    const double beside = extent_[(k + 1) % sides] + extent_[(k + sides - 1) % sides];
    const double side = (beside - 2 * turn.x * extent_[k]) / turn.y;
    area += extent_[k] * side / 2;
    perimeter += side;
  }
  return bound_in_convex(count, std::max(area, 0.0), std::max(perimeter, 0.0));
}

}  // namespace spread
