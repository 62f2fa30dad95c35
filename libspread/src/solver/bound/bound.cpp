#include "solver/bound/bound.hpp"

#include "solver/bound/cage.hpp"
#include "solver/bound/packing.hpp"
#include "solver/runtime/parallel.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

constexpr double safety = 1 + 1e-12;  // against rounding in the formulas
using tuning::most_places;

// Works on stacks. A stack of pinned points counts once, and so do all pinned points of a region.
class BoundFinder {
 public:
  BoundFinder(const Patch& patch, const Partition& stacks) : patch_(patch), stacks_(stacks) {
    tree_ = BoxTree::over(
        stacks.size(),
        [&](Index k) {
          return BoxTree::Item{patch.points[stacks[k][0]].home, 0, k};
        },
        patch.control);
    disks_.resize(stacks.size());
    for_each_index(stacks.size(), 4096, [&](std::size_t slot) {
      const Index stack = tree_.items()[slot].id;
      const Point& point = patch.points[stacks[stack][0]];
      disks_[slot] = {point.home, point.radius, point.size, point.pinned() ? 0.0 : stacks[stack].size(),
                      stack};
    });
  }

  std::vector<Bound> bounds() const {
    const std::vector<Place> places = densest_places();
    std::vector<Bound> spots(places.size());
    for_each_index(places.size(), 1, [&](std::size_t k) { spots[k] = bound_around(places[k]); });
    spots.push_back(tightest_stack());
    spots.push_back(tightest_pair());
    double least = infinity;
    for (const Bound& spot : spots) least = std::min(least, spot.distance);
    spots.push_back(tightest_cage(patch_, stacks_, least));
    least = std::min(least, spots.back().distance);
    std::stable_sort(spots.begin(), spots.end(),
                     [](const Bound& a, const Bound& b) { return a.spacing < b.spacing; });
    spots[0].distance = least;
    return spots;
  }

 private:
  struct Disk {
    Vec centre;
    double radius;
    double size;
    double count;  // of points that can move
    Index stack;
    double rank = 0;
  };
  struct Place {
    double density;
    Vec centre;
    double range;
    std::size_t disks;
  };

  Bound make_bound(double distance, double size, std::span<const Disk> disks) const {
    Bound bound{distance * safety, size > 0 ? distance * safety / size : infinity, {}};
    for (const Disk& disk : disks) {
      bound.witness.insert(bound.witness.end(), stacks_[disk.stack].begin(), stacks_[disk.stack].end());
    }
    return bound;
  }

  // Two points are at most as far apart as the far sides of their disks.
  Bound tightest_pair() const {
    const auto least_radius =
        tree_.fold<double>([&](const auto& item) { return disks_[tree_.slot_of(item)].radius; },
                           [](double a, double b) { return std::min(a, b); });
    constexpr std::size_t chunk = 4096;
    std::vector<Bound> found(disks_.size() / chunk + 1);
    for_each_index(disks_.size(), chunk, [&](std::size_t slot) {
      patch_.control.check();
      const Disk& disk = disks_[slot];
      Bound& best = found[slot / chunk];
      if (disk.count == 0) return;
      const auto span = [&](Vec offset, double radius) {
        return patch_.metric.norm(offset) + disk.radius + radius;
      };
      // Large symbols are worth a look from further away.
      const auto promising = [&](double far) {
        return far < std::max(best.distance, disk.size > 0 ? best.spacing * disk.size : 0) / safety;
      };
      tree_.search_from(
          slot,
          [&](BoxTree::Node node) {
            return promising(span(tree_.box(node).offset(disk.centre), least_radius[node]));
          },
          [&](const BoxTree::Item& item) {
            const Disk& other = disks_[tree_.slot_of(item)];
            const double far = span(other.centre - disk.centre, other.radius);
            const double size = (disk.size + other.size) / 2;
            if (&other != &disk && (far * safety < best.distance || far * safety < best.spacing * size)) {
              best.tighten(make_bound(far, size, std::array{disk, other}));
            }
            return false;
          });
    });
    for (const Bound& bound : found) found[0].tighten(bound);
    return found[0];
  }

  double bound_in_own_disk(double count, double radius) const {
    return patch_.metric.round ? bound_in_disk(count, radius) : bound_in_box(count, {2 * radius, 2 * radius});
  }

  Bound tightest_stack() const {
    Bound best;
    for (const Disk& disk : disks_) {
      if (disk.count < 2) continue;
      const double distance = bound_in_own_disk(disk.count, disk.radius);
      if (distance * safety < best.distance || distance * safety < best.spacing * disk.size) {
        best.tighten(make_bound(distance, disk.size, {&disk, 1}));
      }
    }
    return best;
  }

  // A guess at how dense the node's points stay when each is smeared over all the room that it has.
  Place place_of(BoxTree::Node node) const {
    const Vec extent = tree_.box(node).extent();
    Place place{0, {}, 0, tree_.items(node).size()};
    double count = 0;
    for (const BoxTree::Item& item : tree_.items(node)) {
      const Disk& disk = disks_[tree_.slot_of(item)];
      if (disk.count == 0) continue;
      const double weight =
          disk.count * disk.size * disk.size / ((extent.x + 2 * disk.radius) * (extent.y + 2 * disk.radius));
      place.density += weight;
      place.centre += weight * (disk.centre - tree_.box(node).low);
      place.range += weight * disk.radius;
      count += disk.count;
    }
    if (count < 3 || !std::isnormal(place.density)) return {};
    place.centre = tree_.box(node).low + (1 / place.density) * place.centre;
    place.range = 3 * place.range / place.density + length(extent);
    // Few points gain more from the rim of their region.
    place.density /= 1 + 2 / std::sqrt(count);
    return place;
  }

  std::vector<Place> densest_places() const {
    std::vector<Place> all(tree_.node_count());
    for_each_index(all.size() - 1, 256, [&](std::size_t k) {
      patch_.control.check();
      all[k + 1] = place_of(k + 1);
    });
    const auto last = all.begin() + std::min(all.size(), 16 * most_places);
    std::partial_sort(all.begin(), last, all.end(),
                      [](const Place& a, const Place& b) { return a.density > b.density; });

    std::vector<Place> chosen;
    std::size_t work = 0;
    const std::size_t wanted = std::min(most_places, 1 + disks_.size() / 16);
    for (auto place = all.begin(); place != last && place->density > 0; ++place) {
      const auto alike = [&](const Place& other) {
        return length(other.centre - place->centre) < other.range / 6 && place->range < 1.5 * other.range;
      };
      if (std::any_of(chosen.begin(), chosen.end(), alike)) continue;
      chosen.push_back(*place);
      for_disks_of(*place, [&](const Disk&) { work += 8; });
      if (chosen.size() == wanted || work > tuning::work_for_places + 2 * disks_.size()) break;
    }
    return chosen;
  }

  template <class Visit>
  void for_disks_of(const Place& place, const Visit& visit) const {
    tree_.search_near(place.centre, place.range, [&](const BoxTree::Item& item) {
      const Disk& disk = disks_[tree_.slot_of(item)];
      if (patch_.metric.within(disk.centre - place.centre, place.range) && disk.radius <= place.range)
        visit(disk);
      return false;
    });
  }

  // Tries each leading part of the disks as the witness. Returns the region of the best.
  Enclosure try_prefixes(std::vector<Disk>& disks, Bound& best) const {
    std::sort(disks.begin(), disks.end(), [](const Disk& a, const Disk& b) {
      return std::tie(a.rank, a.stack) < std::tie(b.rank, b.stack);
    });
    Enclosure region(patch_.metric);
    Enclosure best_region = region;
    double count = 0;
    double size = infinity;
    double circle = 0;
    bool has_pinned = false;
    std::tuple<double, double, double, std::size_t> least{infinity, infinity, 0, 0};
    for (std::size_t k = 0; k < disks.size(); ++k) {
      patch_.control.check();
      const Disk& disk = disks[k];
      if (disk.count == 0 && std::exchange(has_pinned, true)) continue;
      count += std::max(disk.count, 1.0);
      size = std::min(size, disk.size);
      circle = std::max(circle, patch_.metric.norm(disk.centre) + disk.radius);
      region.add(disk.centre, disk.radius);
      // Among many, one disk more or less makes little difference.
      if (count < 2 || (k % (1 + k / 128) > 0 && k + 1 < disks.size())) continue;
      const double distance =
          std::min(region.bound(count) + 1e-13 * circle, bound_in_own_disk(count, circle));
      best.distance = std::min(best.distance, distance * safety);
      if (const std::tuple found{distance / size, distance, size, k + 1}; found < least) {
        least = found;
        best_region = region;
      }
    }
    const auto [spacing, distance, least_size, members] = least;
    best.tighten(make_bound(distance, least_size, {disks.data(), members}));
    return best_region;
  }

  // Grows a circle from the place, then lets the region follow the shape of what it found.
  Bound bound_around(const Place& place) const {
    std::vector<Disk> disks;
    for_disks_of(place, [&](Disk disk) {
      disk.centre -= place.centre;
      disk.rank = patch_.metric.norm(disk.centre) + disk.radius;
      disks.push_back(disk);
    });
    Bound best;
    for (int round = 0; round < 4; ++round) {
      const double before = best.spacing;
      const Enclosure region = try_prefixes(disks, best);
      if (best.spacing >= before) break;
      for (Disk& disk : disks) disk.rank = region.excess(disk.centre, disk.radius);
    }
    return best;
  }

  const Patch& patch_;
  const Partition& stacks_;
  BoxTree tree_;
  Buffer<Disk> disks_;  // in the order of the tree
};

}  // namespace

std::vector<Bound> tight_spots(const Patch& patch, const Partition& stacks) {
  return BoundFinder(patch, stacks).bounds();
}

}  // namespace spread
