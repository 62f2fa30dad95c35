// A layer that was spread before starts again from its homes, so that moves never add up.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "map/request/request.hpp"

namespace spread::gis {

// Where a part of a multipoint is, and where it came from.
struct PartHome {
  Vec position;
  Vec home;
};

enum class CoordinateUnit { unknown, metre, degree, other };

// An earlier run gave each move both in the unit of its coordinates and in metres. NaN stands for null.
CoordinateUnit unit_of_move(Vec step, double distance);

class EarlierRun {
 public:
  explicit EarlierRun(const Crs& crs);

  // Where the host has them, the homes that the fields have no room for.
  void know_homes(std::vector<PartHome> parts);

  // A feature's points run from `first` up to `end`; the rest is what its spr_ fields say, NaN for null.
  // If they still match one of the points, that one goes back home.
  void go_back(std::vector<Vec>& points, Index first, Index end, Vec home, Vec step, double distance);

  // The parts of a multipoint with no known home moved no further than that one. This takes
  // that distance from their radii, which are in metres.
  void hold_back(std::vector<double>& radii) const;
  // The fields go on describing the part whose home is known, with the most that any part may have moved
  // in all. So the same holds for the next run.
  void carry_over(std::vector<double>& distances) const;

  bool knows_every_home() const { return spent_.empty(); }
  bool matched_any() const { return matched_ > 0; }
  bool lost_its_crs() const { return !has_crs_ && other_unit_; }
  void describe(const std::string& layer, std::vector<std::string>& notes,
                std::vector<std::string>& warnings) const;

 private:
  struct Spent {
    Index point;
    Index recorded;  // the part of its feature that the fields describe
    double distance;
  };

  std::optional<Vec> home_of_part(Vec position, double tolerance) const;

  bool has_crs_;
  bool other_unit_ = false;  // spr_dist is not in the unit of the coordinates
  double tolerance_ = 0;     // in the CRS's units; 0 if they are unknown
  std::size_t matched_ = 0;
  std::size_t unmatched_ = 0;
  std::vector<Spent> spent_;
  std::vector<PartHome> parts_;  // from west to east
};

}  // namespace spread::gis
