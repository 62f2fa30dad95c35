#include "map/preview/lens.hpp"

#include <array>
#include <numeric>

#include "map/place/globe/cutting.hpp"
#include "map/place/ground.hpp"
#include "map/place/surface.hpp"
#include "support/handles.hpp"

namespace spread::gis {

namespace {

template <class SetProjection>
Crs projected(const Crs& geographic, const SetProjection& set_projection) {
  const OwnedSrs crs(OSRClone(geographic.handle()));
  OSRSetProjCS(crs.get(), "preview");
  set_projection(crs.get());
  OSRSetAxisMappingStrategy(crs.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return Crs(crs.get());
}

// Conformal, so that symbols keep their shape; squares keep their axes too, away from the poles.
Lens local_lens(const Crs& geographic, Vec centre, double reach_degrees, Metric metric) {
  const double earth = OSRGetSemiMajor(geographic.handle(), nullptr);
  if (metric == Metric::linf && std::abs(centre.y) + reach_degrees < 85) {
    const double ring = std::cos(centre.y * degree);
    const auto mercator = [&](OGRSpatialReferenceH crs) {
      OSRSetMercator2SP(crs, centre.y, 0, centre.x, 0, 0);
    };
    return {projected(geographic, mercator), [=](Vec at) { return ring * std::cosh(at.y / (ring * earth)); },
            true, true, ""};
  }
  const auto stereographic = [&](OGRSpatialReferenceH crs) {
    OSRSetStereographic(crs, centre.y, centre.x, 1, 0, 0);
  };
  return {projected(geographic, stereographic), [=](Vec at) { return 1 + square(at) / (4 * earth * earth); },
          true, true, ""};
}

// Opposite the widest band of longitudes with no point, or Greenwich if there is hardly one.
double central_meridian(std::span<const Vec> places) {
  std::array<bool, 360> taken{};
  for (const Vec place : places) taken[static_cast<int>(std::fmod(place.x + 720, 360))] = true;
  int widest = 15;
  double meridian = 0;
  for (int k = 0, width = 0; k < 720; ++k) {
    width = taken[k % 360] ? 0 : width + 1;
    if (width <= widest) continue;
    widest = width;
    meridian = std::remainder(k + 1 - width / 2.0 + 180, 360);
  }
  return meridian;
}

Lens globe_lens(const Run& run, Control control) {
  const Ground ground(run, control);
  const std::vector<Vec>& places = ground.problem().home;
  std::vector<Vec3> sample;
  for (std::size_t i = 0; i < places.size(); i += places.size() / 50'000 + 1) {
    sample.push_back(ground.ellipsoid().to_sphere(places[i]));
  }
  Points all(sample.size());
  std::iota(all.begin(), all.end(), 0);
  const Cap cap = cap_around(sample, all);
  if (cap.angle <= widest_sheet) {
    Lens lens = local_lens(ground.crs(), ground.ellipsoid().from_sphere(cap.centre), cap.angle / degree,
                           run.request().metric);
    if (cap.angle > 10 * degree) lens.remark = " at the centre";
    return lens;
  }
  // Equal-area, so that symbols at least cover what they should.
  const auto eckert = [&](OGRSpatialReferenceH crs) { OSRSetEckertIV(crs, central_meridian(places), 0, 0); };
  return {projected(ground.crs(), eckert), [](Vec) { return 1; }, true, false, " at 40° of latitude"};
}

}  // namespace

Lens lens_for_all(const Run& run, Control control) {
  const Measure measure = measure_of(run);
  if (measure == Measure::ellipsoid) return globe_lens(run, control);
  const bool on_map = measure == Measure::map;
  const Crs crs = on_map ? Crs(run.map_crs()) : run.crs(0);
  return {crs, [per_metre = 1 / crs.unit()](Vec) { return per_metre; }, on_map, !on_map,
          on_map ? " in the map's plane" : ""};
}

Lens lens_for_spot(const Run& run, const Lens& for_all, std::size_t layer, Vec spot) {
  if (measure_of(run) != Measure::ellipsoid) return for_all;
  const Crs geographic = for_all.crs.geographic();
  Transform(run.crs(layer), geographic).forward({&spot, 1});
  return local_lens(geographic, {std::remainder(spot.x, 360), std::clamp(spot.y, -90.0, 90.0)}, 0,
                    run.request().metric);
}

}  // namespace spread::gis
