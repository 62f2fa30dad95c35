// Pushes round symbols apart on the sphere itself, by minimising their squared overlaps.
#pragma once

#include "map/place/globe/world.hpp"

namespace spread::gis {

// Holds positions of its own, which may lie a little beyond the radii. Lengths are chords of the unit sphere.
class SphereRelaxation {
 public:
  SphereRelaxation(const World& world, Control control);

  // With a pull towards home of that stiffness, against 1 for an overlap. Returns by how many metres the
  // spacing would have to shrink for the overlaps that are left to vanish.
  double push(double spacing, int steps, double pull = 0);
  // Exchanges neighbours wherever that lowers the sum of (travel / radius) to the power of 2 to the
  // `doublings`.
  void swap_neighbours(int doublings);
  // The nearest positions within the radii.
  std::vector<Vec3> confined() const;

 private:
  struct Pair {
    Index a;
    Index b;
    double need;
  };

  void list_pairs();
  double energy(const std::vector<Vec>& moves, std::vector<Vec>& gradient);

  const World& world_;
  Control control_;
  std::vector<double> radius_;
  std::vector<Vec3> at_;
  std::vector<Frame> from_;  // where the present push began
  std::vector<Vec3> force_;
  std::vector<Vec3> listed_at_;
  std::vector<Pair> pairs_;
  double spacing_ = 0;
  double usual_need_ = 0;
  double pull_ = 0;
  double excess_ = 0;  // as a share of the spacing
};

}  // namespace spread::gis
