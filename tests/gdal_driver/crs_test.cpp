#include "map/earth/chart.hpp"
#include "scenes.hpp"

using namespace spread;
using namespace spread::gis;
using namespace spread::gis::test;

TEST_CASE("a chart's two radii lie inside and around the true rim") {
  const Ellipsoid ellipsoid{crs_of(wgs84())};
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const double radius = GENERATE(1e-3, 100.0, 50e3, 1500e3);
  const Vec3 centre = ellipsoid.to_sphere({170, 35});
  const auto chart =
      metric == Metric::l2 ? Chart::round(ellipsoid, centre) : Chart::square(ellipsoid, centre);
  for (const Vec home : scatter(20, {170, 35}, 3000e3, 0).home) {
    const Vec3 at = ellipsoid.to_sphere(home);
    const Vec middle = chart->to_plane(at);
    CHECK(metres(ellipsoid.from_sphere(chart->frame(middle).origin), home) < 2e-8);
    Range rim;
    for (int azimuth = 0; azimuth < 360; azimuth += 5) {
      const double stretch = 1 / norm({std::sin(azimuth / radian), std::cos(azimuth / radian)}, metric);
      rim.add(norm(chart->to_plane(ellipsoid.to_sphere(travel(home, azimuth, stretch * radius))) - middle,
                   metric));
    }
    CHECK(chart->radii(at, radius).low <= rim.low);
    CHECK(chart->radii(at, radius).high >= rim.high);
    CHECK(chart->radii(at, radius).low >= (metric == Metric::l2 ? 0.997 : 0.7) * rim.low);
  }
}

TEST_CASE("a true grid is measured in its own metres, feet converted") {
  const OwnedSrs feet = make_crs("EPSG:2263");
  const Placement placement = place(request_for(stack_of(2, {1e6, 2e5}, 30, feet.get()), 0));
  const std::vector<Vec>& at = placement.layers[0].position;
  CHECK(length(at[0] - at[1]) * 1200 / 3937 == Approx(60).epsilon(1e-7));
  CHECK(placement.figures.closest == Approx(60).epsilon(1e-7));
  CHECK(placement.figures.max_displacement <= 30);
  CHECK(placement.notes.empty());
}

TEST_CASE("a distorted grid is measured on the ellipsoid") {
  const OwnedSrs crs = make_crs(GENERATE("EPSG:3857", "ESRI:54030", "EPSG:6933", "ESRI:54009"));
  PointSet set = scatter(60, {25, 70}, 200, 80);
  set.home = converted(set.home, wgs84(), crs.get());
  set.crs = crs_of(crs.get());
  const Request request = request_for(set, 20, GENERATE(Metric::l2, Metric::linf));
  const Placement placement = place(request);
  CHECK(check_promises(request, placement, crs.get()).crowded == 0);
  CHECK_THAT(placement.notes.at(0), Catch::Matchers::Predicate<std::string>([](const std::string& note) {
               return note.find("ellipsoid") != std::string::npos;
             }));
}

TEST_CASE("longitudes keep their range") {
  const auto [home, other, low, high] = GENERATE(table<double, double, double, double>(
      {{180, -20, -180, 180}, {0, 200, 0, 360}, {360, 10, 0, 360}, {-185, 10, -186, -184}}));
  PointSet set = stack_of(8, {home, 0}, 1000);
  set.home.back().x = other;
  const Request request = request_for(set, 500);
  const Placement placement = place(request);
  CHECK(check_promises(request, placement).crowded == 0);
  for (std::size_t i = 0; i < 7; ++i)
    CHECK(std::clamp(placement.layers[0].position[i].x, low, high) == placement.layers[0].position[i].x);
}

TEST_CASE("angles in grads, and axes that list west and south, are understood") {
  const OwnedSrs crs = make_crs(GENERATE("EPSG:4807", "EPSG:2053", "EPSG:5513"));
  const std::string name = OSRGetName(crs.get());
  CAPTURE(name);
  const Vec lon_lat =
      name.starts_with("NTF") ? Vec{3, 47} : (name.starts_with("S-JTSK") ? Vec{18, 49} : Vec{29, -26});
  const PointSet set{
      crs_of(crs.get()), converted({lon_lat, travel(lon_lat, 60, 1)}, wgs84(), crs.get()), {0, 100}, {}};
  const Placement placement = place(request_for(set, 50));
  CHECK(metres(lon_lat, converted(placement.layers[0].position, crs.get(), wgs84())[1]) ==
        Approx(50).epsilon(1e-3));
  CHECK(placement.layers[0].azimuth[1] == Approx(60).margin(6));
}

TEST_CASE("layers in different CRSs keep apart, each within its own radius") {
  const OwnedSrs utm = make_crs("EPSG:32633");
  const Vec at{19, 45};
  Request request = request_for(stack_of(3, converted({at}, wgs84(), utm.get())[0], 40, utm.get()), 0);
  request.layers.push_back(stack_of(3, at, 40));
  const Placement placement = place(request);
  CHECK(placement.figures.closest == Approx(40).epsilon(2e-3));
  for (const Vec a : converted(placement.layers[0].position, utm.get(), wgs84())) {
    for (const Vec b : placement.layers[1].position) CHECK(metres(a, b) >= placement.figures.closest - 1e-6);
  }
  for (const Vec a : placement.layers[0].position) CHECK(length(a - request.layers[0].home[0]) <= 40);
}

TEST_CASE("a layer with no CRS is spread apart from one that has one") {
  Request request = request_for(stack_of(2, {5, 500}, 1, nullptr), 0);
  request.layers.push_back({});
  request.layers.push_back(stack_of(2, {5, 50}, 10));
  const Placement placement = place(request);
  CHECK(placement.layers[0].gap[0] == Approx(2));
  CHECK(placement.layers[2].gap[0] == Approx(20));
  CHECK(placement.figures.points == 4);
  CHECK(placement.figures.bottleneck.at(0).layer == 0);
  CHECK(placement.notes.size() == 1);
}

TEST_CASE("no points, one point and pinned points have no closest pair") {
  const auto [count, radius] = GENERATE(table<int, double>({{0, 5}, {1, 5}, {3, 0}}));
  Request request = request_for(stack_of(count, {7, 7}, radius), GENERATE(0.0, 3.0));
  const OwnedSrs map = make_crs("ESRI:54030");
  request.map_crs = GENERATE(false, true) ? crs_of(map.get()) : Crs();
  const Placement placement = place(request);
  CHECK(placement.layers[0].position == request.layers[0].home);
  CHECK(placement.figures.closest == infinity);
  CHECK(placement.figures.upper_bound == infinity);
  CHECK(placement.figures.crowded == (count == 3 && request.spacing > 0 ? 3 : 0));
}

TEST_CASE("a point that is no place on earth is named, with the likely cause") {
  const OwnedSrs mollweide = make_crs("ESRI:54009");
  const bool is_projected = GENERATE(false, true);
  Request request = request_for(stack_of(1, {}, 1), 0);
  request.layers.push_back(stack_of(3, {}, 1, is_projected ? mollweide.get() : wgs84()));
  request.layers[1].home[2] = is_projected ? Vec{17e6, 8e6} : Vec{45, 120};
  try {
    place(request);
    FAIL("it was accepted");
  } catch (const InvalidPoint& error) {
    CHECK(error.where.layer == 1);
    CHECK(error.where.point == 2);
    CHECK(std::string(error.what()).find(is_projected ? "may be wrong" : "swapped") != std::string::npos);
  }
}

TEST_CASE("a stack at (0, 0) is spread, with a note") {
  const Placement placement = place(request_for(stack_of(20, {}, 100), 10));
  CHECK(placement.figures.crowded == 0);
  CHECK(placement.notes ==
        std::vector<std::string>{"20 points lie at (0, 0), and look like missing positions"});
}

TEST_CASE("on a map, spacing holds in its plane and radii on the ground") {
  const OwnedSrs map = make_crs(GENERATE("ESRI:54030", "EPSG:3857", "EPSG:4326", "EPSG:8857"));
  const Vec centre = GENERATE(Vec{10, 45}, Vec{150, -65}, Vec{179.99, 20});
  const double radius = GENERATE(500.0, 400e3);
  Request request =
      request_for(scatter(40, centre, radius, radius), radius / 6, GENERATE(Metric::l2, Metric::linf));
  request.map_crs = crs_of(map.get());
  CAPTURE(OSRGetName(map.get()), centre.x, radius, request.metric);
  const Placement placement = place(request);
  const std::vector<Vec> drawn = converted(placement.layers[0].position, wgs84(), map.get());
  const double unit = OSRIsGeographic(map.get()) != 0 ? 6378137 / radian : 1;
  double closest = infinity;
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    CHECK(metres(request.layers[0].home[i], placement.layers[0].position[i], request.metric) <= radius);
    for (std::size_t j = 0; j < i; ++j)
      closest = std::min(closest, unit * norm(drawn[i] - drawn[j], request.metric));
  }
  CHECK(closest >= request.spacing * (1 - 1e-5));
  CHECK(placement.figures.closest == Approx(closest).epsilon(1e-5));
  CHECK(placement.figures.upper_bound >= closest);
  CHECK(placement.figures.crowded == 0);
}

TEST_CASE("on a map, a radius is used in full where the map stretches it most") {
  const OwnedSrs map = make_crs("EPSG:4087");
  Request request = request_for(stack_of(2, {0, 60}, 1000), 0);
  request.map_crs = crs_of(map.get());
  const double most = 2 * 1000 * (6378137 / radian) / metres({0, 60}, {1, 60});
  const Figures figures = place(request).figures;
  CHECK(figures.closest == Approx(most).epsilon(0.01));
  CHECK(figures.upper_bound >= most * (1 - 1e-4));
}

TEST_CASE("a map that cannot serve is refused") {
  const OwnedSrs globe = make_crs("+proj=ortho +lat_0=0 +lon_0=0 +datum=WGS84");
  Request request = request_for(stack_of(2, {170, 0}, 10), 1);
  request.map_crs = crs_of(globe.get());
  CHECK_THROWS_AS(place(request), InvalidPoint);
  request.layers[0].crs = {};
  CHECK_THROWS_WITH(place(request), "-map_srs needs a layer with a CRS: give it one with -a_srs");
}
