// Requests to place, and checks of the result that share no code with it.
#pragma once

#include <geodesic.h>
#include <ogr_api.h>

#include <random>
#include <string>

#include "catch.hpp"
#include "host/gdal_crs.hpp"
#include "host/valid_shapes.hpp"
#include "map/place/place.hpp"
#include "support/handles.hpp"

namespace spread::gis::test {

inline constexpr double radian = 57.29577951308232;

inline OwnedSrs make_crs(const char* definition) {
  OwnedSrs crs(OSRNewSpatialReference(nullptr));
  REQUIRE(OSRSetFromUserInput(crs.get(), definition) == OGRERR_NONE);
  OSRSetAxisMappingStrategy(crs.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return crs;
}

inline OGRSpatialReferenceH wgs84() {
  static const OwnedSrs crs = make_crs("EPSG:4326");
  return crs.get();
}

inline std::vector<Vec> converted(std::vector<Vec> points, OGRSpatialReferenceH from,
                                  OGRSpatialReferenceH to) {
  const OwnedTransformation transformation(OCTNewCoordinateTransformation(from, to));
  for (Vec& point : points) REQUIRE(OCTTransform(transformation.get(), 1, &point.x, &point.y, nullptr));
  return points;
}

inline const geod_geodesic* earth() {
  static const geod_geodesic geodesic = [] {
    geod_geodesic made{};
    geod_init(&made, 6378137, 1 / 298.257223563);
    return made;
  }();
  return &geodesic;
}

inline Vec travel(Vec from, double azimuth, double metres) {
  Vec to;
  geod_direct(earth(), from.y, from.x, azimuth, metres, &to.y, &to.x, nullptr);
  return to;
}

// The axes of L∞ are those at `a`.
inline double metres(Vec a, Vec b, Metric metric = Metric::l2) {
  double distance = 0;
  double azimuth = 0;
  geod_inverse(earth(), a.y, a.x, b.y, b.x, &distance, &azimuth, nullptr);
  if (metric == Metric::l2) return distance;
  return distance * std::max(std::abs(std::sin(azimuth / radian)), std::abs(std::cos(azimuth / radian)));
}

// The axes of L∞ are those halfway.
inline double metres_apart(Vec a, Vec b, Metric metric) {
  double distance = 0;
  double azimuth = 0;
  geod_inverse(earth(), a.y, a.x, b.y, b.x, &distance, &azimuth, nullptr);
  return metric == Metric::l2 ? distance : 2 * metres(travel(a, azimuth, distance / 2), b, metric);
}

inline PointSet stack_of(std::size_t count, Vec at, double radius, OGRSpatialReferenceH crs = wgs84()) {
  return {crs_of(crs), std::vector(count, at), std::vector(count, radius), {}};
}

// Evenly over a disk on the ground, in stacks of one to three.
inline PointSet scatter(std::size_t count, Vec centre, double extent, double radius, unsigned seed = 1) {
  std::mt19937 random(seed);
  const auto share = [&] { return static_cast<double>(random()) / 0x1p32; };
  constexpr double earth_radius = 6371e3;
  PointSet set{crs_of(wgs84()), {}, std::vector(count, radius), {}};
  while (set.home.size() < count) {
    const double way = 2 * earth_radius * std::asin(std::sqrt(share()) * std::sin(extent / earth_radius / 2));
    const Vec at = travel(centre, 360 * share(), way);
    set.home.insert(set.home.end(), 1 + random() % 3, at);
  }
  set.home.resize(count);
  return set;
}

inline Request request_for(PointSet set, double spacing, Metric metric = Metric::l2) {
  Request request;
  request.layers = {std::move(set)};
  request.spacing = spacing;
  request.metric = metric;
  return request;
}

inline OwnedGeometry geometry_of(std::string wkt) {
  char* text = wkt.data();
  OGRGeometryH geometry = nullptr;
  REQUIRE(OGR_G_CreateFromWkt(&text, nullptr, &geometry) == OGRERR_NONE);
  return OwnedGeometry(geometry);
}

inline OwnedGeometry geometry_of(Vec at) {
  OwnedGeometry point(OGR_G_CreateGeometry(wkbPoint));
  OGR_G_SetPoint_2D(point.get(), 0, at.x, at.y);
  return point;
}

inline RawShapes raw_shapes(const std::vector<std::string>& wkts, OGRSpatialReferenceH crs = nullptr) {
  RawShapes set{crs_of(crs), {}};
  for (const std::string& wkt : wkts) {
    const OwnedGeometry geometry = geometry_of(wkt);
    OGR_G_ExportToIsoWkb(geometry.get(), wkbNDR,
                         set.shapes.emplace_back(OGR_G_WkbSize(geometry.get())).data());
  }
  return set;
}

// As the host makes them for -within, or for -avoid.
inline ShapeSet shapes_of(const std::vector<std::string>& wkts, OGRSpatialReferenceH crs = nullptr) {
  Request request;
  add_valid_shapes(request, {raw_shapes(wkts, crs)}, {}, {});
  return request.within.front();
}

inline ShapeSet obstacles_of(const std::vector<std::string>& wkts, OGRSpatialReferenceH crs = nullptr) {
  Request request;
  add_valid_shapes(request, {}, {raw_shapes(wkts, crs)}, {});
  return request.avoid.front();
}

inline std::size_t count_outside(const std::vector<Vec>& points, const std::string& wkt) {
  const OwnedGeometry polygon = geometry_of(wkt);
  return std::count_if(points.begin(), points.end(),
                       [&](Vec at) { return OGR_G_Intersects(polygon.get(), geometry_of(at).get()) == 0; });
}

// Of one layer in `crs`, on WGS 84, by brute force with geodesics.
struct Score {
  std::size_t outside = 0;
  std::size_t strays = 0;
  std::size_t crowded = 0;
  std::size_t misreported = 0;  // distances, gaps and statuses
  double closest = infinity;
};

inline Score score(const Request& request, const Placement& placement, OGRSpatialReferenceH crs = wgs84()) {
  const PointSet& set = request.layers[0];
  const PlacedSet& placed = placement.layers[0];
  const std::vector<Vec> home = converted(set.home, crs, wgs84());
  const std::vector<Vec> at = converted(placed.position, crs, wgs84());
  const auto size = [&](std::size_t i) {
    return (set.size.empty() ? request.spacing : set.size[i]) + request.margin;
  };
  Score score;
  for (std::size_t i = 0; i < home.size(); ++i) {
    double gap = infinity;
    bool crowded = false;
    bool stray = placed.position[i] != set.home[i];
    for (std::size_t j = 0; j < home.size(); ++j) {
      const double need = (size(i) + size(j)) / 2;
      const double least = 75e3 * std::abs(at[i].y - at[j].y);
      if (j == i || least > std::max(placed.gap[i], need + placed.distance[i]) * 1.1) continue;
      const double apart = metres_apart(at[i], at[j], request.metric);
      gap = std::min(gap, apart);
      crowded |= apart < need * (1 - 1e-6);
      stray = stray && metres_apart(home[i], at[j], request.metric) >
                           1.001 * (need > 0 ? need : placement.figures.closest);
    }
    const double way = metres(home[i], at[i], request.metric);
    score.outside += way > set.radius[i] ? 1 : 0;
    score.strays += stray ? 1 : 0;
    score.crowded += crowded ? 1 : 0;
    const bool is_right =
        way == Approx(placed.distance[i]).margin(1e-6) &&
        gap == Approx(placed.gap[i]).epsilon(request.metric == Metric::l2 ? 1e-6 : 1e-3).margin(1e-6) &&
        crowded == (placed.status[i] == Status::crowded);
    score.misreported += is_right ? 0 : 1;
    if (set.radius[i] > 0) score.closest = std::min(score.closest, gap);
  }
  return score;
}

// The promises that hold whether or not there is room.
inline Score check_promises(const Request& request, const Placement& placement,
                            OGRSpatialReferenceH crs = wgs84()) {
  const Score found = score(request, placement, crs);
  CHECK(found.outside == 0);
  CHECK(found.misreported == 0);
  CHECK(placement.figures.closest == Approx(found.closest).epsilon(1e-3));
  CHECK(placement.figures.closest <= placement.figures.upper_bound);
  if (request.method == Method::refined) CHECK(found.strays == 0);
  return found;
}

}  // namespace spread::gis::test
