// The paper's PLACEMENT (Algorithm 1, and its variant in section 4.1). Sizes play no part in it.
#pragma once

#include <vector>

#include "lattice/lattice.hpp"
#include "patch.hpp"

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

// The lattice with a site on the rim of the smallest disk, where the best layouts of a stack have one.
template <class M>
Lattice lattice_on_rim(const Patch<M>& patch, double pitch);

// Moves the points to sites of the lattice. `stacks` is that of the patch.
template <class M>
Placed place_on_lattice(Patch<M>& patch, const Partition& stacks, const Lattice& lattice);

}  // namespace spread
