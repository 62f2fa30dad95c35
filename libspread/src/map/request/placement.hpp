// What came of a request.
#pragma once

#include "map/request/request.hpp"

namespace spread::gis {

// One entry for each point of the PointSet.
struct PlacedSet {
  std::vector<Vec> position;     // in the layer's CRS; home, bit for bit, if unmoved
  std::vector<double> distance;  // moved, in the chosen metric
  std::vector<double> azimuth;   // degrees clockwise from north; NaN if unmoved
  std::vector<double> gap;       // to the nearest other point; infinite if there is none
  std::vector<Status> status;
  std::vector<Index>
      count;  // with hiding: 1 plus the hidden points that it is the nearest shown one to, or 0

  // Of a feature's points, from `first` up to `end`, the one that its fields describe: of those that are
  // shown, the one that moved furthest.
  Index furthest(Index first, Index end) const {
    const auto rank = [&](Index i) { return std::pair(status[i] != Status::hidden, distance[i]); };
    Index best = first;
    for (Index i = first + 1; i < end; ++i) best = rank(i) > rank(best) ? i : best;
    return best;
  }
};

enum class Fit { no_spacing, met, not_reached, impossible };

// Distances are infinite where there is no pair with a point that can move.
struct Figures {
  std::size_t points = 0;
  std::size_t moved = 0;  // crowded ones that moved included
  std::size_t crowded = 0;
  std::size_t hidden = 0;
  std::size_t pinned = 0;
  std::size_t free = 0;        // in no polygon of `within`
  std::size_t obstructed = 0;  // crowded because they touch an obstacle
  double closest_before = infinity;
  double closest = infinity;
  double upper_bound = infinity;
  std::optional<double> guarantee;
  Fit fit = Fit::no_spacing;
  double share_reached = 1;  // of the spacing or the sizes, by the tightest pair
  double size_factor = 1;    // by which every symbol, the margin included, was shrunk
  double mean_displacement = 0;
  double max_displacement = 0;
  std::vector<PointRef> bottleneck;
};

struct Placement {
  std::vector<PlacedSet> layers;
  Figures figures;
  std::vector<std::string> notes;     // facts worth a line in the summary
  std::vector<std::string> warnings;  // input that had to be repaired
};

}  // namespace spread::gis
