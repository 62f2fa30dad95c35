#include "solver/refine/crowded/spare_sites.hpp"

#include "solver/lattice/free_sites.hpp"
#include "solver/lattice/placement.hpp"
#include "solver/patch/gaps.hpp"

namespace spread {
namespace {

template <class M>
void block_sites_near(Vec at, TakenSites& taken) {
  const Site corner = site_below<M>(at);
  for (std::int64_t row = corner.row - 1; row <= corner.row + 2; ++row) {
    for (std::int64_t column = corner.column - 1; column <= corner.column + 2; ++column) {
      if (M::within(position<M>({column, row}) - at, 1)) taken.take({column, row});
    }
  }
}

template <class M>
void take_spare_sites(Patch& patch, double spacing) {
  const Lattice lattice{patch.aim(spacing) * patch.largest_size(), {}};
  if (!resolves(lattice, patch)) return;
  const std::vector<double> room = gaps(patch);
  TakenSites taken;
  std::vector<Index> crowded;
  for (Index i = 0; i < patch.size(); ++i) {
    patch.control.check();
    block_sites_near<M>(lattice.to_units(patch.points[i].at), taken);
    if (!patch.points[i].pinned() && !reaches(room[i], spacing)) crowded.push_back(i);
  }
  // The tightest first: their going helps most.
  std::stable_sort(crowded.begin(), crowded.end(), [&](Index a, Index b) { return room[a] < room[b]; });

  std::vector<Demand> demands;
  for (const Index i : crowded) {
    const Point& point = patch.points[i];
    demands.push_back({lattice.to_units(point.home),
                       std::min(point.radius / lattice.pitch, useful_radius(1, patch.size()))});
  }
  const Ground ground = ground_of(patch, lattice, [&](Index demand) { return crowded[demand]; });
  FreeSites<M> sites(demands, ground, taken);

  for (Index demand = 0; demand < demands.size(); ++demand) {
    patch.control.check();
    if (const std::optional<Site> site = sites.nearest(demand)) {
      taken.take(*site);
      Point& point = patch.points[crowded[demand]];
      point.at = patch.confine(point, lattice.from_units(position<M>(*site)));
    }
  }
}

}  // namespace

void move_to_spare_sites(Patch& patch, double spacing) {
  patch.metric.visit([&](auto metric) { take_spare_sites<decltype(metric)>(patch, spacing); });
}

}  // namespace spread
