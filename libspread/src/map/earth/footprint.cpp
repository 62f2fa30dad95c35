#include "map/earth/footprint.hpp"

#include <vector>

#include "map/earth/rims.hpp"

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

struct Footprint::Site {
  const Ellipsoid& ellipsoid;
  const MapProjection& map;
  Vec home;
  Vec on_map;
  double radius;
  Metric metric;

  std::vector<Vec> rim(int count) const {
    std::vector<Vec> points(count);
    for (int k = 0; k < count; ++k)
      points[k] = ellipsoid.travel_roughly(home, radius * on_rim(k, count, metric));
    map.to_map(points);
    for (Vec& point : points) point -= on_map;
    return points;
  }
};

Footprint::Footprint(const Ellipsoid& ellipsoid, const MapProjection& map, Vec home, Vec on_map,
                     double radius, Metric metric) {
  if (radius == 0) return;
  const Site site{ellipsoid, map, home, on_map, radius, metric};
  if (!fit_linear(site)) fit_star(site);
}

bool Footprint::fit_linear(const Site& site) {
  constexpr int probes = 8;
  if (site.radius > site.ellipsoid.radius() / 2) return false;
  const std::vector<Vec> rim = site.rim(probes);
  const Vec east = 0.5 * (rim[0] - rim[4]);
  const Vec north = 0.5 * (rim[2] - rim[6]);
  const double area = cross(east, north);
  double bend = 0;
  for (int k = 0; k < probes; ++k) {
    const Vec on_ground = (1 / area) * Vec{cross(rim[k], north), cross(east, rim[k])};
    const double miss = norm(on_ground - on_rim(k, probes, site.metric), site.metric);
    if (!(miss <= most_bend)) return false;
    bend = std::max(bend, miss);
  }
  // Between the probes the rim may bend further, and the probes themselves are rough.
  const double doubt = 1.5 * bend + 2e-4;
  const Range reach = reach_of(east, north, site.metric);
  outer_radius_ = (1 + doubt) * reach.high;
  radius_ = (1 - doubt) * reach.low;
  if (reach.high <= (1 + most_eccentricity) * reach.low) return true;
  radius_ = (1 - doubt) * reach.high;
  east_ = (1 - doubt) * east;
  north_ = (1 - doubt) * north;
  return true;
}

void Footprint::fit_star(const Site& site) {
  double furthest = 0;
  std::vector<double> reaches;
  for (const Vec point : site.rim(2 * rays))
    reaches.push_back(is_finite(point) ? norm(point, site.metric) : infinity);
  std::sort(reaches.begin(), reaches.end());
  const double usual =
      std::isfinite(reaches[rays / 2]) && reaches[rays / 2] > 0 ? reaches[rays / 2] : site.radius;

  std::array<Ray, rays> found;
  found.fill({.next = usual});
  for (int round = 0; round < 20; ++round) {
    std::vector<int> open;
    std::vector<Vec> probes;
    for (int k = 0; k < rays; ++k) {
      if (found[k].settled) continue;
      open.push_back(k);
      probes.push_back(site.on_map + found[k].next * on_rim(k, rays, Metric::l2));
    }
    site.map.from_map(probes);
    for (std::size_t n = 0; n < open.size(); ++n) {
      const double way =
          is_finite(probes[n]) ? norm(site.ellipsoid.offset(site.home, probes[n]), site.metric) : infinity;
      found[open[n]].learn(way / site.radius, round);
    }
  }
  auto corners = std::make_shared<Star>();
  bool left_map = false;
  for (int k = 0; k < rays; ++k) {
    (*corners)[k] = 0.998 * found[k].inside * on_rim(k, rays, Metric::l2);
    furthest = std::max(furthest, norm((*corners)[k], site.metric));
    left_map |= found[k].left_map;
  }
  corners_ = std::move(corners);
  // Not zero, which would pin the point and leave it out of the figures.
  radius_ = std::max(furthest, 1e-9 * usual);
  // A pole may be drawn any distance away, and a disk that the map cuts reaches along its edge.
  const bool holds_pole = (90 - std::abs(site.home.y)) * degree * site.ellipsoid.radius() < 1.5 * site.radius;
  outer_radius_ = holds_pole ? infinity : (left_map ? 2 : 1.02) * std::max(furthest, reaches.back());
}

Clearance Footprint::clearance(Vec offset, Metric metric) const {
  if (corners_) return inside_polygon(*corners_, offset);
  if (is_plain()) return {};
  if (metric == Metric::l2) return inside_ellipse(east_, north_, offset);
  const Vec left = cross(east_, north_) > 0 ? north_ : -1 * north_;
  return inside_polygon(std::array{east_ + left, left - east_, -1 * (east_ + left), east_ - left}, offset);
}

}  // namespace spread::gis
