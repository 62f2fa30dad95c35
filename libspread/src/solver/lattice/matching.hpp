// A maximum matching of disks to the lattice sites that they hold. The graph is never built.
#pragma once

#include <vector>

#include "solver/lattice/free_sites.hpp"
#include "solver/runtime/control.hpp"

namespace spread {

struct Matching {
  std::vector<Vec> site;     // in lattice units
  std::vector<Index> owner;  // of each site, a demand
  // The demands that hold fewer sites than they need between them, against Hall's condition. Empty when
  // every disk has a site.
  std::vector<Index> hall_set;
};

// Demands get their nearest free sites in the order given, and augmenting paths do the rest. No disk
// gets a site that is taken already. The matching is a maximum one unless `phases` stops it. It goes on
// from those pairs of `earlier` that are still possible.
template <class M>
Matching match(const std::vector<Demand>& demands, TakenSites taken, const Ground& ground, Phases phases,
               Control control, const Matching& earlier = {});

}  // namespace spread
