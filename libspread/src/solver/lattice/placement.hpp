// The paper's PLACEMENT (Algorithm 1, and its variant in section 4.1). Sizes play no part in it.
#pragma once

#include <vector>

#include "solver/lattice/free_sites.hpp"
#include "solver/patch.hpp"

namespace spread {

struct Placed {
  std::size_t unmatched = 0;    // these points are left at their anchors
  std::size_t off_lattice = 0;  // their disks hold no site
  std::vector<Index> hall_set;  // the points that compete with the unmatched ones
};

// A disk this large holds more sites than the others can block or take, so more is no use (section 2.2).
inline double useful_radius(double pitch, std::size_t points) {
  return 3 * pitch * std::sqrt(static_cast<double>(points));
}

// False for a lattice so fine that it is lost between the doubles.
template <class M>
bool resolves(const Lattice& lattice, const Patch<M>& patch) {
  return std::all_of(patch.points.begin(), patch.points.end(), [&](const Point& point) {
    return length(lattice.to_units(point.home)) + length(point.at - point.home) / lattice.pitch < 1e15;
  });
}

// The patch's terrain in lattice units. point_of(demand) is the index of one of the demand's points.
template <class M, class PointOf>
Ground ground_of(const Patch<M>& patch, const Lattice& lattice, PointOf point_of) {
  if (patch.terrain == nullptr) return {};
  return [&patch, lattice, point_of](Index demand, Vec at) {
    patch.control.check();
    return patch.clearance(patch.points[point_of(demand)], lattice.from_units(at)).distance / lattice.pitch;
  };
}

// The lattice with a site on the rim of the smallest disk, where the best layouts of a stack have one.
template <class M>
Lattice lattice_on_rim(const Patch<M>& patch, double pitch);

// Moves the points to sites of the lattice. `stacks` is that of the patch.
template <class M>
Placed place_on_lattice(Patch<M>& patch, const Partition& stacks, const Lattice& lattice);

}  // namespace spread
