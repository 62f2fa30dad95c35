// The solver's entry point: planar arrays in, a verified placement out.
#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "solver/geometry/metric.hpp"
#include "solver/geometry/terrain.hpp"
#include "solver/runtime/control.hpp"

namespace spread {

inline constexpr std::size_t max_points = 200'000'000;
inline constexpr double max_length = 1e15;  // for coordinates, radii, sizes and the spacing

enum class Metric { l2, linf };
enum class Method { refined, lattice, centers };
enum class Status : std::uint8_t { kept, moved, crowded, hidden };  // solve() itself hides no point

struct Problem {
  std::vector<Vec> home;
  std::vector<double> radius;  // 0 pins the point
  // Empty, or a factor from 0 up for each point: a pair needs the spacing times the mean of its two.
  // It carries symbol sizes (with a spacing of 1), and the scale of a conformal plane.
  std::vector<double> size;
  // Empty, or an earlier placement for the refined method to go on from. If it keeps to the radii and
  // the terrain, the result reaches the spacing at least as well.
  std::vector<Vec> start;
  const Terrain* terrain = nullptr;  // a symbol keeps half its own spacing away from obstacles
};

struct Options {
  Metric metric = Metric::l2;
  Method method = Method::refined;
  double spacing = 0;  // 0: maximise the closest pair
  // With no spacing, more than this is not wanted: another part of the map already holds the whole to it.
  double ceiling = infinity;
  bool searches =
      true;  // false: a group that does not simply fit the spacing is given up, and promises lapse
};

// Pairs of two pinned points count in `gap` and `status` only. With no other pair, the figures are infinite.
struct Solution {
  std::vector<Vec> position;
  std::vector<double> gap;  // to the nearest other point
  std::vector<Status> status;
  double closest_before = infinity;
  double closest = infinity;
  double upper_bound = infinity;  // proved: no placement's closest pair exceeds it
  // The same two figures as spacings, which differ from them only where sizes are given.
  double spacing_reached = infinity;
  double spacing_bound = infinity;
  std::optional<double> guarantee;  // the paper's ratio, where its proof applies
  std::vector<Index> bottleneck;    // the points of the tightest spot, ascending
  std::size_t obstructed = 0;       // symbols that touch an obstacle; they are crowded
};

struct InvalidInput : std::invalid_argument {
  explicit InvalidInput(const std::string& message, Index point = no_index)
      : std::invalid_argument(message), point(point) {}
  Index point;
};

// The most that the optimum can exceed the closest pair by, as a factor (Theorems 9, 15 and 17).
double paper_ratio(Metric metric, bool equal_radii);

// Throws InvalidInput or Cancelled. Uses the threads of the enclosing run_controlled, or else all cores;
// the result is the same on any number, and in any order of the points. Small problems cost microseconds.
Solution solve(const Problem& problem, const Options& options, Control control = {});

}  // namespace spread
