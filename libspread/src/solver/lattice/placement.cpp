#include "solver/lattice/placement.hpp"

#include <array>

#include "solver/geometry/random.hpp"

namespace spread {
namespace {

// The sites around a position: the four of a square cell, or the three of a triangle.
template <class M>
auto cell_of(Vec at) {
  const Site low = site_below<M>(at);
  const Site right{low.column + 1, low.row};
  const Site up{low.column, low.row + 1};
  const Site high{low.column + 1, low.row + 1};
  if constexpr (M::round) {
    const bool lower = square(at - position<M>(low)) <= square(at - position<M>(high));
    return std::array{lower ? low : high, right, up};
  } else {
    return std::array{low, right, high, up};
  }
}

// For a disk that holds no site: puts its point on the nearest edge if it meets one, and else leaves it
// at the centre. The ends of that edge, or the corners of the cell, join the blocked set Q.
template <class M>
Vec place_small_disk(const Demand& disk, TakenSites& blocked) {
  const auto cell = cell_of<M>(disk.centre);
  std::size_t nearest = 0;
  Vec foot{infinity, infinity};
  for (std::size_t k = 0; k < cell.size(); ++k) {
    const Vec from = position<M>(cell[k]);
    const Vec edge = position<M>(cell[(k + 1) % cell.size()]) - from;
    const Vec on_edge = from + dot(disk.centre - from, edge) * edge;
    if (square(on_edge - disk.centre) < square(foot - disk.centre)) {
      foot = on_edge;
      nearest = k;
    }
  }
  if (M::within(foot - disk.centre, disk.radius)) {
    blocked.take(cell[nearest]);
    blocked.take(cell[(nearest + 1) % cell.size()]);
    return foot;
  }
  for (const Site corner : cell) blocked.take(corner);
  return disk.centre;
}

// Small disks choose first, as they have the least choice. Among equals the order is scrambled, since a
// sweep from one side would push every point towards the other.
std::vector<Index> order_of_choice(const Patch& patch, const Partition& stacks) {
  std::vector<std::tuple<double, std::uint64_t, Index>> keys(stacks.size());
  for (Index k = 0; k < stacks.size(); ++k)
    keys[k] = {patch.points[stacks[k][0]].radius, Random(k).next(), k};
  std::sort(keys.begin(), keys.end());
  std::vector<Index> order(keys.size());
  for (std::size_t k = 0; k < keys.size(); ++k) order[k] = std::get<2>(keys[k]);
  return order;
}

// Renumbers the owners, and leaves out those that have no number.
Matching with_owners(const Matching& matching, const std::vector<Index>& number) {
  Matching renumbered;
  for (std::size_t k = 0; k < matching.site.size(); ++k) {
    if (number[matching.owner[k]] == no_index) continue;
    renumbered.site.push_back(matching.site[k]);
    renumbered.owner.push_back(number[matching.owner[k]]);
  }
  return renumbered;
}

template <class M>
class Placer {
 public:
  Placer(Patch& patch, const Lattice& lattice)
      : patch_(patch),
        lattice_(lattice),
        ground_(ground_of(patch, lattice, [this](Index demand) { return members_[demand][0]; })) {}

  Placed place(const Partition& stacks, Matching* carried) {
    patch_.send_to_anchors();
    if (!resolves(lattice_, patch_)) return {patch_.size(), 0, {}};
    std::vector<Index> demand_of(stacks.size(), no_index);
    std::vector<Index> stack_of;
    for (const Index stack : order_of_choice(patch_, stacks)) {
      patch_.control.check();
      add(stacks[stack]);
      if (demands_.size() == stack_of.size()) continue;
      demand_of[stack] = stack_of.size();
      stack_of.push_back(stack);
    }
    const Matching matching =
        match<M>(demands_, std::move(blocked_), ground_, lattice_.phases, patch_.control,
                 carried != nullptr ? with_owners(*carried, demand_of) : Matching());
    if (carried != nullptr) *carried = with_owners(matching, stack_of);

    std::vector<Index> served(demands_.size());
    for (std::size_t k = 0; k < matching.site.size(); ++k) {
      const Index demand = matching.owner[k];
      move(members_[demand][served[demand]++], matching.site[k]);
    }
    for (const Index demand : matching.hall_set) {
      placed_.unmatched += demands_[demand].count - served[demand];
      placed_.hall_set.insert(placed_.hall_set.end(), members_[demand].begin(), members_[demand].end());
    }
    return std::move(placed_);
  }

 private:
  Demand disk_of(std::span<const Index> stack) const {
    const Point& point = patch_.points[stack[0]];
    double useful = useful_radius(1, patch_.size());
    // Inside a narrow area, points have to line up much further.
    if (ground_)
      useful = std::max(useful, std::min<double>(patch_.size(), 1000)) +
               M::norm(point.anchor - point.home) / lattice_.pitch;
    const Vec centre = lattice_.to_units(point.home);
    const double radius =
        point.pinned() ? 0 : std::min(point.radius / lattice_.pitch + lattice_.leeway, useful);
    // Rounding must never cost a disk a site on its rim: a failure is used as a proof.
    const double slack = 2 * rounding_near(Linf::norm(centre) + radius + 1);
    return {centre, radius + slack, static_cast<Index>(stack.size())};
  }

  void add(std::span<const Index> stack) {
    const Point& point = patch_.points[stack[0]];
    Demand disk = disk_of(stack);
    demands_.push_back(disk);
    members_.push_back(stack);
    const TakenSites none;
    const bool sure = !ground_ && disk.radius >= 1;
    const auto site =
        sure ? std::nullopt : FreeSites<M>(demands_, ground_, none).nearest(demands_.size() - 1);
    if (sure || (site && !point.pinned())) return;

    demands_.pop_back();
    members_.pop_back();
    placed_.off_lattice += stack.size();
    if (site) return blocked_.take(*site);
    if (ground_) disk = {lattice_.to_units(point.anchor), 0, disk.count};
    const Vec at = place_small_disk<M>(disk, blocked_);
    if (at == disk.centre) return;
    for (const Index i : stack) move(i, at);
  }

  void move(Index i, Vec units) {
    Point& point = patch_.points[i];
    point.at = patch_.confine(point, lattice_.from_units(units));
  }

  Patch& patch_;
  const Lattice& lattice_;
  Ground ground_;
  std::vector<Demand> demands_;
  std::vector<std::span<const Index>> members_;
  TakenSites blocked_;
  Placed placed_;
};

}  // namespace

bool resolves(const Lattice& lattice, const Patch& patch) {
  return std::all_of(patch.points.begin(), patch.points.end(), [&](const Point& point) {
    return length(lattice.to_units(point.home)) + length(point.at - point.home) / lattice.pitch < 1e15;
  });
}

Ground ground_of(const Patch& patch, const Lattice& lattice, const std::function<Index(Index)>& point_of) {
  if (patch.terrain == nullptr) return {};
  return [&patch, lattice, point_of](Index demand, Vec at) {
    patch.control.check();
    return patch.clearance(patch.points[point_of(demand)], lattice.from_units(at)).distance / lattice.pitch;
  };
}

Lattice lattice_on_rim(const Patch& patch, double pitch) {
  const auto key = [](const Point& point) { return std::tie(point.radius, point.home.x, point.home.y); };
  const Point& smallest = *std::min_element(patch.points.begin(), patch.points.end(),
                                            [&](const Point& a, const Point& b) { return key(a) < key(b); });
  const double radius = std::min(smallest.radius, useful_radius(pitch, patch.size()));
  return {pitch, smallest.home - Vec{radius, patch.metric.round ? 0 : radius}};
}

Placed place_on_lattice(Patch& patch, const Partition& stacks, const Lattice& lattice, Matching* carried) {
  return patch.metric.visit(
      [&](auto metric) { return Placer<decltype(metric)>(patch, lattice).place(stacks, carried); });
}

}  // namespace spread
