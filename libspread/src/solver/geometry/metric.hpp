// The two metrics, each with the lattice that packs its disks best.
#pragma once

#include <array>
#include <numbers>
#include <optional>

#include "solver/geometry/vec.hpp"

namespace spread {

// A pair is far enough apart when it is short of its need by less than this share.
inline constexpr double tolerance = 1e-9;

// Round disks, on the hexagonal lattice.
struct L2 {
  static constexpr bool round = true;
  static constexpr double row_height = std::numbers::sqrt3 / 2;
  static constexpr double row_shift = 0.5;
  // PLACEMENT(δ) succeeds with a closest pair of `success` times δ, and its failure proves the optimum
  // to be below `failure` times δ (Definition 10, Lemma 11).
  static constexpr double success = std::numbers::sqrt3 / 2;
  static constexpr double failure = 4 / std::numbers::sqrt3;
  static constexpr double ratio = 8.0 / 3;

  static double norm(Vec v) { return length(v); }
  static bool within(Vec v, double radius) { return square(v) <= radius * radius; }
  // The gradient of the norm at v, whose norm is given and not zero.
  static Vec outward(Vec v, double norm) { return (1 / norm) * v; }
  // The nearest vector no longer than the radius.
  static Vec clamp(Vec v, double radius) { return within(v, radius) ? v : (radius / length(v)) * v; }
  // The nearest vector on the rim, from inside it.
  static Vec to_rim(Vec v, double radius) { return v == Vec{} ? Vec{radius, 0} : (radius / length(v)) * v; }

  // Where the rims of two disks cross.
  static std::optional<std::array<Vec, 2>> crossings(Vec a, double a_radius, Vec b, double b_radius) {
    const Vec step = b - a;
    const double apart = square(step);
    if (apart == 0) return std::nullopt;
    const double along = (apart + a_radius * a_radius - b_radius * b_radius) / (2 * apart);
    const double across = a_radius * a_radius / apart - along * along;
    if (across < 0) return std::nullopt;
    const Vec side = std::sqrt(across) * Vec{-step.y, step.x};
    return std::array{a + along * step + side, a + along * step - side};
  }
};

// Squares, on the square lattice. The members mean the same as those of L2 (Definition 1, Lemma 2).
struct Linf {
  static constexpr bool round = false;
  static constexpr double row_height = 1;
  static constexpr double row_shift = 0;
  static constexpr double success = 1;
  static constexpr double failure = 2;
  static constexpr double ratio = 2;

  static double norm(Vec v) { return std::max(std::abs(v.x), std::abs(v.y)); }
  static bool within(Vec v, double radius) { return norm(v) <= radius; }
  static Vec outward(Vec v, double /*norm*/) {
    return std::abs(v.x) >= std::abs(v.y) ? Vec{std::copysign(1, v.x), 0} : Vec{0, std::copysign(1, v.y)};
  }
  static Vec clamp(Vec v, double radius) {
    return {std::clamp(v.x, -radius, radius), std::clamp(v.y, -radius, radius)};
  }
  static Vec to_rim(Vec v, double radius) {
    return std::abs(v.x) >= std::abs(v.y) ? Vec{std::copysign(radius, v.x), v.y}
                                          : Vec{v.x, std::copysign(radius, v.y)};
  }

  static std::optional<std::array<Vec, 2>> crossings(Vec a, double a_radius, Vec b, double b_radius) {
    const Vec step = b - a;
    if (!within(step, a_radius + b_radius)) return std::nullopt;
    const Vec sign{std::copysign(1, step.x), std::copysign(1, step.y)};
    const Vec a_corner = a + a_radius * sign;
    const Vec b_corner = b - b_radius * sign;
    return std::array{Vec{a_corner.x, b_corner.y}, Vec{b_corner.x, a_corner.y}};
  }
};

// Either of the two, chosen while the program runs. Only the innermost loops are compiled once for each.
struct AnyMetric {
  bool round = true;

  // Calls function(L2()) or function(Linf()).
  template <class Function>
  auto visit(const Function& function) const {
    return round ? function(L2()) : function(Linf());
  }
  double success() const { return round ? L2::success : Linf::success; }
  double failure() const { return round ? L2::failure : Linf::failure; }
  // The most that the optimum can exceed the paper's closest pair by (Theorems 9, 15 and 17).
  double ratio(bool equal_radii) const {
    return !round ? Linf::ratio : equal_radii ? 2.2393 : L2::ratio;  // 1 + 13 / sqrt(65 + 26 sqrt(3))
  }
  double norm(Vec v) const { return round ? L2::norm(v) : Linf::norm(v); }
  bool within(Vec v, double radius) const { return round ? L2::within(v, radius) : Linf::within(v, radius); }
  Vec clamp(Vec v, double radius) const { return round ? L2::clamp(v, radius) : Linf::clamp(v, radius); }
  Vec to_rim(Vec v, double radius) const { return round ? L2::to_rim(v, radius) : Linf::to_rim(v, radius); }
};

}  // namespace spread
