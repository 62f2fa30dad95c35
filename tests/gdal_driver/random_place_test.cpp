#include <cpl_string.h>

#include "scenes.hpp"

using namespace spread;
using namespace spread::gis;
using namespace spread::gis::test;

namespace {

class Dice {
 public:
  explicit Dice(unsigned seed) : random_(seed) {}
  double share() { return static_cast<double>(random_()) / 0x1p32; }
  bool chance(double odds) { return share() < odds; }
  double magnitude(double low, double high) { return low * std::pow(high / low, share()); }
  template <class T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[random_() % choices.size()];
  }

 private:
  std::mt19937 random_;
};

// A notched box about a place, cut off at the poles and the antimeridian.
std::string district_around(Vec centre, double degrees) {
  const double west = std::max(centre.x - degrees, -180.0);
  const double east = std::min(centre.x + degrees, 180.0);
  const double south = std::max(centre.y - degrees, -90.0);
  const double north = std::min(centre.y + degrees, 90.0);
  std::string wkt = "POLYGON((";
  for (const Vec corner :
       {Vec{west, south}, Vec{east, south}, Vec{(west + 3 * east) / 4, (south + north) / 2}, Vec{east, north},
        Vec{west, north}, Vec{west, south}}) {
    wkt += CPLSPrintf("%.17g %.17g,", corner.x, corner.y);
  }
  wkt.back() = ')';
  return wkt + ")";
}

Request random_request(Dice& dice, Vec centre, double extent) {
  const auto count = static_cast<std::size_t>(dice.magnitude(2, 60));
  const double usual = extent / std::sqrt(static_cast<double>(count));
  const double radius = std::min(usual * dice.magnitude(0.05, 10), 2000e3);
  Request request = request_for(scatter(count, centre, extent, radius, count), 0);
  request.spacing = dice.chance(0.7) ? std::min(usual, radius) * dice.magnitude(0.1, 2) : 0;
  request.metric = dice.pick({Metric::l2, Metric::l2, Metric::linf});
  request.method = dice.chance(0.8) ? Method::refined : dice.pick({Method::lattice, Method::centers});
  PointSet& set = request.layers[0];
  if (dice.chance(0.3)) std::fill_n(set.home.begin(), count / 2, centre);
  if (dice.chance(0.5)) {
    for (double& own : set.radius)
      own = dice.pick({0.0, own, own, own, own / 30, std::min(own * 1e3, 2000e3)});
    set.radius[0] = radius;
  }
  if (request.spacing > 0 && dice.chance(0.25)) {
    for (std::size_t i = 0; i < count; ++i) set.size.push_back(request.spacing * dice.magnitude(0.2, 2));
  }
  return request;
}

}  // namespace

TEST_CASE("random layers keep the promises, at any place and size") {
  const unsigned seed = GENERATE(range(0U, 60U));
  Dice dice(seed);
  const Vec centre{dice.pick({180.0, 0.0, 360 * dice.share() - 180}),
                   dice.pick({90.0, -89.99, 75.0, 0.0, 170 * dice.share() - 85})};
  const double extent = dice.chance(0.4) ? dice.magnitude(1e6, 2e7) : dice.magnitude(1, 1e6);
  Request request = random_request(dice, centre, extent);
  const std::string district = district_around(centre, extent / 150e3);
  if (dice.chance(0.3)) request.within = {shapes_of({district}, wgs84())};
  const OwnedSrs map =
      make_crs(dice.pick({"ESRI:54030", "EPSG:8857", "EPSG:4326", "ESRI:54052", "EPSG:3832"}));
  if (dice.chance(0.2)) request.map_crs = crs_of(map.get());
  CAPTURE(seed, centre.x, centre.y, extent, request.metric, request.method, request.spacing,
          request.within.size(), request.map_crs.name());
  const Placement placement = place(request);
  const PointSet& set = request.layers[0];
  if (request.map_crs.is_none()) check_promises(request, placement);
  CHECK(placement.figures.closest <= placement.figures.upper_bound);
  if (request.map_crs.is_none() && request.within.empty() && set.size.empty() &&
      request.method != Method::centers && request.metric == Metric::l2)
    CHECK(placement.figures.guarantee.has_value());
  for (std::size_t i = 0; i < set.home.size(); ++i) {
    const Vec at = placement.layers[0].position[i];
    CHECK(metres(set.home[i], at, request.metric) <= set.radius[i]);
    if (!request.within.empty())
      CHECK(count_outside({at}, district) <= count_outside({set.home[i]}, district));
  }
}
