#include "scenes.hpp"

using namespace spread;
using namespace spread::gis;
using namespace spread::gis::test;

namespace {

Vec awkward_place() {
  return GENERATE(Vec{4.9, 52.4}, Vec{180, -17}, Vec{-70, 0}, Vec{20, 78}, Vec{0, 90}, Vec{139, -89.9999});
}

}  // namespace

TEST_CASE("radii and spacing hold in true metres anywhere on earth") {
  const Vec centre = awkward_place();
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const double spacing = GENERATE(0.5, 300.0, 60e3);
  CAPTURE(centre.x, centre.y, metric, spacing);
  const Request request = request_for(scatter(90, centre, 11 * spacing, 4 * spacing), spacing, metric);
  const Placement placement = place(request);
  CHECK(check_promises(request, placement).crowded == 0);
  CHECK(placement.figures.fit == Fit::met);
  CHECK(placement.figures.guarantee == paper_ratio(metric, true));
}

TEST_CASE("the bound is above a planted placement, and the closest pair within the ratio of it") {
  const Vec centre = awkward_place();
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const double radius = GENERATE(0.01, 50.0, 100e3, 2000e3);
  CAPTURE(centre.x, centre.y, metric, radius);
  const Request request = request_for(stack_of(4, centre, radius), 0, metric);
  double planted = infinity;
  const auto corner = [&](int k) {
    return travel(centre, 45 + 90 * k, radius * (metric == Metric::l2 ? 1 : 1.41421));
  };
  for (int k = 0; k < 4; ++k) planted = std::min(planted, metres_apart(corner(k), corner(k + 1), metric));

  const Placement placement = place(request);
  check_promises(request, placement);
  CHECK(placement.figures.upper_bound >= planted);
  if (metric == Metric::l2) {
    CHECK(placement.figures.closest >= 0.995 * planted);
    CHECK(placement.figures.guarantee.has_value());
  }
  if (placement.figures.guarantee) CHECK(placement.figures.closest * *placement.figures.guarantee >= planted);
}

TEST_CASE("a square's axes are east and north") {
  const Vec home{25, 65};
  const Placement placement = place(request_for(stack_of(4, home, 100), 0, Metric::linf));
  CHECK(placement.figures.closest == Approx(200).epsilon(1e-3));
}

TEST_CASE("a layer that is dense all round the globe has no seams") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const Request request =
      request_for(scatter(700, {}, 20'000e3, 2000e3), metric == Metric::l2 ? 550e3 : 450e3, metric);
  CHECK(check_promises(request, place(request)).crowded == 0);
}

TEST_CASE("with no spacing, the tightest stack in the world sets how far the others go") {
  PointSet set = stack_of(2, {10, 50}, 1000);
  for (const Vec at : {Vec{-120, -30}, Vec{-120, -30}, Vec{100, 5}}) {
    set.home.push_back(at);
    set.radius.push_back(30);
  }
  const Request request = request_for(set, 0);
  const Placement placement = place(request);
  check_promises(request, placement);
  CHECK(placement.figures.closest == Approx(60).epsilon(1e-4));
  CHECK(placement.figures.upper_bound == Approx(60).epsilon(1e-4));
  CHECK(placement.layers[0].gap[0] == Approx(60).epsilon(3e-3));
  CHECK(placement.layers[0].position[4] == set.home[4]);
  REQUIRE(placement.figures.bottleneck.size() == 2);
  CHECK(placement.figures.bottleneck[0].point == 2);
}

TEST_CASE("with no spacing, points that start far apart still count as a pair") {
  const Request request =
      request_for({crs_of(wgs84()), {{0, 0}, {9, 0}, {-150, 40}}, {100e3, 100e3, 100e3}, {}}, 0);
  const Placement placement = place(request);
  check_promises(request, placement);
  CHECK(placement.figures.closest == Approx(metres({0, 0}, {9, 0}) + 200e3).epsilon(2e-3));
}

TEST_CASE("a stack that spreads into a distant neighbour makes room for it") {
  PointSet set = stack_of(200, {30, 10}, 2000e3);
  for (int k = 0; k < 12; ++k) {
    set.home.push_back(travel({30, 10}, 30 * k, 600e3));
    set.radius.push_back(k % 2 == 0 ? 0 : 1000);
  }
  const Request request = request_for(set, 100e3);
  CHECK(check_promises(request, place(request)).crowded == 0);
}

TEST_CASE("symbols of mixed sizes do not overlap on the ellipsoid") {
  const Metric metric = GENERATE(Metric::l2, Metric::linf);
  const double usual = GENERATE(10.0, 40e3);
  Request request = request_for(scatter(80, {179, 60}, 12 * usual, 20 * usual), 0, metric);
  for (std::size_t i = 0; i < 80; ++i) request.layers[0].size.push_back(usual * (i % 10 == 0 ? 4 : 0.5));
  request.margin = usual / 10;
  const Placement placement = place(request);
  CHECK(check_promises(request, placement).crowded == 0);
  CHECK_FALSE(placement.figures.guarantee.has_value());
}

TEST_CASE("a spacing that cannot fit is proved impossible") {
  const Request request = request_for(stack_of(30, {-60, -45}, 10), 15);
  const Placement placement = place(request);
  CHECK(check_promises(request, placement).crowded == 30);
  CHECK(placement.figures.fit == Fit::impossible);
}

TEST_CASE("the paper's method and the measuring one work on the ellipsoid") {
  Request request =
      request_for(scatter(60, {180, 70}, 3000, 400), GENERATE(0.0, 50.0), GENERATE(Metric::l2, Metric::linf));
  request.method = GENERATE(Method::lattice, Method::centers);
  const Placement placement = place(request);
  check_promises(request, placement);
  CHECK((placement.figures.moved > 0) == (request.method == Method::lattice));
  CHECK(placement.figures.guarantee.has_value() == (request.method == Method::lattice));
}

TEST_CASE("a global layer is placed alike on any number of threads", "[threads]") {
  const Request request = request_for(scatter(2500, {}, 20'000e3, 80e3), GENERATE(0.0, 50e3));
  std::array<Placement, 2> results;
  for (const int threads : {1, 2}) {
    run_controlled(threads, {}, [&](Control control) { results[threads - 1] = place(request, control); });
  }
  CHECK(results[0].layers[0].position == results[1].layers[0].position);
  CHECK(results[0].figures.upper_bound == results[1].figures.upper_bound);
}
