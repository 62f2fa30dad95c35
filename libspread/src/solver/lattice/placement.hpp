// The paper's PLACEMENT (Algorithm 1, and its variant in section 4.1). Sizes play no part in it.
#pragma once

#include <vector>

#include "solver/lattice/matching.hpp"
#include "solver/patch/patch.hpp"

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
bool resolves(const Lattice& lattice, const Patch& patch);

// The patch's terrain in lattice units. point_of(demand) is the index of one of the demand's points.
Ground ground_of(const Patch& patch, const Lattice& lattice, const std::function<Index(Index)>& point_of);

// The lattice with a site on the rim of the smallest disk, where the best layouts of a stack have one.
Lattice lattice_on_rim(const Patch& patch, double pitch);

// Moves the points to sites of the lattice. `stacks` is that of the patch. `carried` takes the matching, with
// stacks for owners, from one call to the next: on a lattice that is nearly the same, little is left to do.
Placed place_on_lattice(Patch& patch, const Partition& stacks, const Lattice& lattice,
                        Matching* carried = nullptr);

}  // namespace spread
