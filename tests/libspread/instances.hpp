// Seeded synthetic problems, and brute-force measures that share no code with the solver.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "solver/solve.hpp"

namespace instances {

using namespace spread;

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  double between(double low, double high) {
    return low + (high - low) * (static_cast<double>(engine_()) / 0x1p32);
  }
  int below(int count) { return static_cast<int>(engine_() % count); }
  double normal() { return std::sqrt(-2 * std::log(1 - between(0, 1))) * std::cos(between(0, 2 * M_PI)); }

 private:
  std::mt19937 engine_;
};

inline double distance(Metric metric, Vec a, Vec b) {
  return metric == Metric::l2 ? std::hypot(a.x - b.x, a.y - b.y)
                              : std::max(std::abs(a.x - b.x), std::abs(a.y - b.y));
}

inline void add(Problem& problem, Vec home, double radius, int copies = 1) {
  problem.home.insert(problem.home.end(), copies, home);
  problem.radius.insert(problem.radius.end(), copies, radius);
}

inline Problem stack(int count, double radius, Vec home = {3, 4}) {
  Problem problem;
  add(problem, home, radius, count);
  return problem;
}

struct Planting {
  int side = 6;
  double least_radius = 0;
  double most_radius = 1;
  double pinned_share = 0;
};

// Each disk holds its own site of a unit lattice, often on its rim, so the optimum is at least 1.
inline Problem planted(Metric metric, const Planting& planting, unsigned seed) {
  Dice dice(seed);
  const bool round = metric == Metric::l2;
  const double turn = round ? dice.between(0, 2 * M_PI) : 0;
  const Vec shift{dice.between(-5, 5), dice.between(-5, 5)};
  Problem problem;
  for (int k = 0; k < planting.side * planting.side; ++k) {
    const int row = k / planting.side;
    const Vec grid{k % planting.side + (round ? 0.5 * (row % 2) : 0), row * (round ? std::sqrt(0.75) : 1)};
    const Vec site =
        shift + grid.x * Vec{std::cos(turn), std::sin(turn)} + grid.y * Vec{-std::sin(turn), std::cos(turn)};
    const bool pinned = dice.between(0, 1) < planting.pinned_share;
    const double radius = pinned ? 0 : dice.between(planting.least_radius, planting.most_radius);
    const Vec way{dice.normal(), dice.normal()};
    const double out = radius * std::min(dice.between(0, 1.5), 1 - 1e-12);
    add(problem, site + (out / distance(metric, way, {})) * way, radius);
  }
  return problem;
}

// Stacks, crowds and lone points, with radii over three orders of magnitude and some pinned.
inline Problem messy(unsigned seed, int places = 12) {
  Dice dice(seed);
  Problem problem;
  const double extent = 4 * std::sqrt(places);
  for (int place = 0; place < places; ++place) {
    const Vec centre{dice.between(0, extent), dice.between(0, extent)};
    const double scatter = dice.below(2) * dice.between(0, 2);
    const bool same_radius = dice.below(2) == 0;
    double radius = 0;
    for (int k = 0, count = 1 + dice.below(3) * dice.below(6); k < count; ++k) {
      if (k == 0 || !same_radius) radius = dice.below(10) == 0 ? 0 : std::exp(dice.between(-1.5, 4));
      add(problem, centre + scatter * Vec{dice.normal(), dice.normal()}, radius);
    }
  }
  return problem;
}

inline double size_of(const Problem& problem, std::size_t i) {
  return problem.size.empty() ? 1 : problem.size[i];
}

// The spacing that point i would have at `at`.
inline double room(Metric metric, const Problem& problem, const std::vector<Vec>& layout, std::size_t i,
                   Vec at) {
  double least = infinity;
  for (std::size_t j = 0; j < layout.size(); ++j) {
    const double size = (size_of(problem, i) + size_of(problem, j)) / 2;
    if (j != i && size > 0) least = std::min(least, distance(metric, at, layout[j]) / size);
  }
  return least;
}

inline double closest(Metric metric, const Problem& problem, const std::vector<Vec>& layout) {
  double least = infinity;
  for (std::size_t i = 0; i < layout.size(); ++i) {
    if (problem.radius[i] > 0) least = std::min(least, room(metric, problem, layout, i, layout[i]));
  }
  return least;
}

inline int outside(Metric metric, const Problem& problem, const std::vector<Vec>& layout) {
  int count = 0;
  for (std::size_t i = 0; i < layout.size(); ++i)
    count += !(distance(metric, layout[i], problem.home[i]) <= problem.radius[i]);
  return count;
}

// Moved points that could go straight home and have the spacing there.
inline int strays(Metric metric, const Problem& problem, const std::vector<Vec>& layout, double spacing) {
  int count = 0;
  for (std::size_t i = 0; i < layout.size(); ++i) {
    count +=
        layout[i] != problem.home[i] && room(metric, problem, layout, i, problem.home[i]) > spacing * 1.0002;
  }
  return count;
}

inline double mean_travel(Metric metric, const Problem& problem, const std::vector<Vec>& layout) {
  double sum = 0;
  for (std::size_t i = 0; i < layout.size(); ++i) sum += distance(metric, layout[i], problem.home[i]);
  return sum / static_cast<double>(layout.size());
}

inline std::ptrdiff_t count(const Solution& solution, Status status) {
  return std::count(solution.status.begin(), solution.status.end(), status);
}

}  // namespace instances
