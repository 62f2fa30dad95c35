#include "map/earth/footprint.hpp"

#include <numeric>
#include <vector>

#include "map/earth/blocks.hpp"
#include "map/earth/rims.hpp"
#include "map/earth/transform.hpp"

namespace spread::gis {

namespace {

// The share of the radius that is given up rather than use a more costly shape.
constexpr double most_bend = 0.015;
constexpr double most_eccentricity = 0.01;

// Evenly round the rim of the metric's disk.
Vec on_rim(int k, int count, Metric metric) {
  const Vec way{std::cos(2 * pi * k / count), std::sin(2 * pi * k / count)};
  return (1 / norm(way, metric)) * way;
}

// Finds how far a ray stays on the map and within the radius.
struct Ray {
  double inside = 0;
  double outside = infinity;
  double next = 0;
  bool settled = false;
  bool left_map = false;

  // Of the radius, at `next`; infinite off the map.
  void learn(double share, int round) {
    (share <= 1 ? inside : outside) = next;
    left_map |= !std::isfinite(share);
    settled = (share <= 1 && share > 0.998) || inside > 0.998 * outside;
    const double guess = 0.999 * next / share;
    const bool is_good = round < 6 && guess > inside && guess < outside;
    next =
        is_good ? std::min(guess, 8 * next) : (std::isfinite(outside) ? (inside + outside) / 2 : 2 * inside);
  }
};

}  // namespace

class Footprint::Fitter {
 public:
  const Ellipsoid& ellipsoid;
  const MapProjection& map;
  std::span<const Disk> disks;
  Metric metric;
  Control control;
  std::vector<Footprint> fitted = std::vector<Footprint>(disks.size());

  static constexpr int linear_probes = 8;
  static constexpr int star_probes = 2 * rays;

  // Returns those that bend too much.
  std::vector<Index> fit_linear(std::span<const Index> some) {
    const std::vector<Vec> rim = rims(some, linear_probes);
    return collect<Index>(some.size(), 1024, [&](std::size_t n, std::vector<Index>& bent) {
      const bool fits = disks[some[n]].radius <= ellipsoid.radius() / 2 &&
                        fit_linear(fitted[some[n]], &rim[n * linear_probes]);
      if (!fits) bent.push_back(some[n]);
    });
  }

  void fit_stars(std::span<const Index> some) {
    std::vector<Vec> rim = rims(some, star_probes);
    std::vector<Range> reach(some.size());  // the usual one, and the longest
    std::vector<Ray> found(some.size() * rays);
    for_each_point(some.size(), control, [&](std::size_t n) {
      reach[n] = reach_of_rim(&rim[n * star_probes], disks[some[n]].radius);
      std::fill_n(&found[n * rays], rays, Ray{.next = reach[n].low});
    });
    for (int round = 0; round < 20; ++round) probe(some, found, round);
    for (std::size_t n = 0; n < some.size(); ++n)
      fitted[some[n]] = star(disks[some[n]], &found[n * rays], reach[n]);
  }

 private:
  std::vector<Vec> rims(std::span<const Index> some, int count) const {
    std::vector<Vec> ways(count);
    for (int k = 0; k < count; ++k) ways[k] = on_rim(k, count, metric);
    std::vector<Vec> points(some.size() * count);
    for_each_point(points.size(), control, [&](std::size_t k) {
      const Disk& disk = disks[some[k / count]];
      points[k] = ellipsoid.travel_roughly(disk.home, disk.radius * ways[k % count]);
    });
    map.to_map(points);
    for (std::size_t k = 0; k < points.size(); ++k) points[k] -= disks[some[k / count]].on_map;
    return points;
  }

  bool fit_linear(Footprint& shape, const Vec* rim) const {
    const Vec east = 0.5 * (rim[0] - rim[4]);
    const Vec north = 0.5 * (rim[2] - rim[6]);
    const double area = cross(east, north);
    double bend = 0;
    for (int k = 0; k < linear_probes; ++k) {
      const Vec on_ground = (1 / area) * Vec{cross(rim[k], north), cross(east, rim[k])};
      const double miss = norm(on_ground - on_rim(k, linear_probes, metric), metric);
      if (!(miss <= most_bend)) return false;
      bend = std::max(bend, miss);
    }
    // Between the probes the rim may bend further, and the probes themselves are rough.
    const double doubt = 1.5 * bend + 2e-4;
    const Range reach = reach_of(east, north, metric);
    shape.outer_radius_ = (1 + doubt) * reach.high;
    shape.radius_ = (1 - doubt) * reach.low;
    if (reach.high <= (1 + most_eccentricity) * reach.low) return true;
    shape.radius_ = (1 - doubt) * reach.high;
    shape.east_ = (1 - doubt) * east;
    shape.north_ = (1 - doubt) * north;
    return true;
  }

  Range reach_of_rim(const Vec* rim, double radius) const {
    std::array<double, star_probes> reaches{};
    for (int k = 0; k < star_probes; ++k) reaches[k] = is_finite(rim[k]) ? norm(rim[k], metric) : infinity;
    std::sort(reaches.begin(), reaches.end());
    const double usual = reaches[rays / 2];
    return {std::isfinite(usual) && usual > 0 ? usual : radius, reaches.back()};
  }

  void probe(std::span<const Index> some, std::vector<Ray>& found, int round) const {
    std::vector<std::size_t> open;
    std::vector<Vec> probes;
    for (std::size_t k = 0; k < found.size(); ++k) {
      if (found[k].settled) continue;
      open.push_back(k);
      probes.push_back(disks[some[k / rays]].on_map + found[k].next * on_rim(k % rays, rays, Metric::l2));
    }
    map.from_map(probes);
    for_each_point(open.size(), control, [&](std::size_t n) {
      const Disk& disk = disks[some[open[n] / rays]];
      const double way =
          is_finite(probes[n]) ? norm(ellipsoid.offset(disk.home, probes[n]), metric) : infinity;
      found[open[n]].learn(way / disk.radius, round);
    });
  }

  Footprint star(const Disk& disk, const Ray* found, Range reach) const {
    auto corners = std::make_shared<Star>();
    double furthest = 0;
    bool left_map = false;
    for (int k = 0; k < rays; ++k) {
      (*corners)[k] = 0.998 * found[k].inside * on_rim(k, rays, Metric::l2);
      furthest = std::max(furthest, norm((*corners)[k], metric));
      left_map |= found[k].left_map;
    }
    // Not zero, which would pin the point and leave it out of the figures.
    Footprint shape(std::max(furthest, 1e-9 * reach.low));
    shape.corners_ = std::move(corners);
    // A pole may be drawn any distance away, and a disk that the map cuts reaches along its edge.
    const bool holds_pole = (90 - std::abs(disk.home.y)) * degree * ellipsoid.radius() < 1.5 * disk.radius;
    if (!holds_pole) shape.outer_radius_ = (left_map ? 2 : 1.02) * std::max(furthest, reach.high);
    return shape;
  }
};

std::vector<Footprint> Footprint::of(const Ellipsoid& ellipsoid, const MapProjection& map,
                                     std::span<const Disk> disks, Metric metric, Control control) {
  // A stack shares one footprint.
  const auto key = [&](Index i) { return std::tuple(disks[i].home.x, disks[i].home.y, disks[i].radius); };
  std::vector<Index> order(disks.size());
  std::iota(order.begin(), order.end(), 0);
  sort_in_parallel(
      order.begin(), order.end(), [&](Index a, Index b) { return key(a) < key(b); },
      [&] { control.check(); });
  std::vector<Index> distinct;
  for (const Index i : order) {
    if (disks[i].radius > 0 && (distinct.empty() || key(distinct.back()) != key(i))) distinct.push_back(i);
  }

  Fitter fitter{ellipsoid, map, disks, metric, control};
  const auto in_batches = [](std::span<const Index> all, std::size_t probes, const auto& fit) {
    const std::size_t batch = conversion_batch / probes;
    for (std::size_t k = 0; k < all.size(); k += batch) fit(all.subspan(k, std::min(batch, all.size() - k)));
  };
  std::vector<Index> bent;
  in_batches(distinct, Fitter::linear_probes, [&](std::span<const Index> some) {
    for (const Index i : fitter.fit_linear(some)) bent.push_back(i);
  });
  in_batches(bent, Fitter::star_probes, [&](std::span<const Index> some) { fitter.fit_stars(some); });

  for (std::size_t k = 1; k < order.size(); ++k) {
    if (key(order[k]) == key(order[k - 1])) fitter.fitted[order[k]] = fitter.fitted[order[k - 1]];
  }
  return std::move(fitter.fitted);
}

Clearance Footprint::clearance(Vec offset, Metric metric) const {
  if (corners_) return inside_polygon(*corners_, offset);
  if (is_plain()) return {};
  if (metric == Metric::l2) return inside_ellipse(east_, north_, offset);
  const Vec left = cross(east_, north_) > 0 ? north_ : -1 * north_;
  return inside_polygon(std::array{east_ + left, left - east_, -1 * (east_ + left), east_ - left}, offset);
}

}  // namespace spread::gis
