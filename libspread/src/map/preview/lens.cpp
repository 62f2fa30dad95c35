#include "map/preview/lens.hpp"

#include <array>
#include <numeric>

#include "map/earth/chart.hpp"
#include "map/place/globe/cutting.hpp"
#include "map/place/ground.hpp"
#include "map/place/surface.hpp"
#include "map/preview/eckert.hpp"

namespace spread::gis {

namespace {

// Conformal, so that symbols keep their shape; squares keep their axes too, away from the poles.
Lens local_lens(const Crs& geographic, Vec centre, double reach_degrees, Metric metric) {
  const auto earth = std::make_shared<Ellipsoid>(geographic);
  const bool is_square = metric == Metric::linf && std::abs(centre.y) + reach_degrees < 85;
  const std::shared_ptr<Chart> chart =
      (is_square ? Chart::square : Chart::round)(*earth, earth->to_sphere(centre));
  // Each keeps the ellipsoid alive for the chart.
  const Projection projection{[earth, chart](Vec place) { return chart->to_plane(earth->to_sphere(place)); },
                              [earth, chart](Vec at) { return earth->from_sphere(chart->frame(at).origin); }};
  const auto scale = [earth, chart](Vec at) {
    return is_finite(at) ? chart->scale(chart->frame(at).origin) : 1;
  };
  return {geographic.projected(projection), scale, true, true, "", centre.x};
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

Lens globe_lens(const PointList& list, Control control) {
  const Ground ground(list, control);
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
                           list.request().metric);
    if (cap.angle > 10 * degree) lens.remark = " at the centre";
    return lens;
  }
  // Equal-area, so that symbols at least cover what they should.
  const double meridian = central_meridian(places);
  return {ground.crs().projected(eckert_iv(ground.ellipsoid().radius(), meridian)),
          [](Vec) { return 1; },
          true,
          false,
          " at 40° of latitude",
          meridian};
}

}  // namespace

Lens lens_for_all(const PointList& list, Control control) {
  const Measure measure = measure_of(list);
  if (measure == Measure::ellipsoid) return globe_lens(list, control);
  const bool on_map = measure == Measure::map;
  const Crs crs = on_map ? list.map_crs() : list.crs(0);
  return {crs, [per_metre = 1 / crs.unit()](Vec) { return per_metre; }, on_map, !on_map,
          on_map ? " in the map's plane" : ""};
}

Lens lens_for_spot(const PointList& list, const Lens& for_all, std::size_t layer, Vec spot) {
  if (measure_of(list) != Measure::ellipsoid) return for_all;
  const Crs geographic = for_all.crs.geographic();
  Transform(list.crs(layer), geographic).forward({&spot, 1});
  return local_lens(geographic, {std::remainder(spot.x, 360), std::clamp(spot.y, -90.0, 90.0)}, 0,
                    list.request().metric);
}

}  // namespace spread::gis
