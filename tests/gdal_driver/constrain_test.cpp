#include <cpl_string.h>

#include "map/boundaries/outlines.hpp"
#include "scenes.hpp"

using namespace spread;
using namespace spread::gis;
using namespace spread::gis::test;

namespace {

// An L with a hole that touches its shell in a corner.
const std::string ell = "POLYGON((0 0,100 0,100 40,40 40,40 100,0 100,0 0),(100 0,60 10,60 30,100 0))";

Request plain_stack(std::size_t count, Vec at, double radius, double spacing, Metric metric = Metric::l2) {
  return request_for(stack_of(count, at, radius, nullptr), spacing, metric);
}

}  // namespace

TEST_CASE("clearances agree with GEOS, at corners and in holes too") {
  Request request = plain_stack(1, {5, 5}, 1, 1);
  request.within = request.avoid = {shapes_of({ell})};
  const PointList list(request);
  std::vector<std::string> warnings;
  const Constraints constraints(list, warnings, {});
  const Outlines outlines(constraints, {Crs(), [](Vec at) { return Frame::on_plane(at).origin; }, {}}, {});
  const OwnedGeometry rim(OGR_G_Boundary(geometry_of(ell).get()));
  for (int k = 0; k < 29 * 29; ++k) {
    const std::div_t cell = std::div(k, 29);
    const Vec at{5.0 * cell.rem - 20, 5.0 * cell.quot - 20};
    CAPTURE(at.x, at.y);
    const double side = count_outside({at}, ell) == 0 ? 1 : -1;
    const double distance = side * OGR_G_Distance(rim.get(), geometry_of(at).get());
    const Clearance clearance = outlines.boundary(0, Frame::on_plane(at));
    CHECK(clearance.distance == Approx(distance).margin(1e-9));
    CHECK(length(clearance.away) == Approx(1));
    if (std::abs(distance) < 1e-9) continue;
    CHECK(OGR_G_Distance(rim.get(), geometry_of(at - distance * clearance.away).get()) < 1e-9);

    const double half = -side * outlines.obstacle(Frame::on_plane(at), 1e3, Metric::linf).distance;
    const auto touches = [&](double h) {
      const OwnedGeometry square =
          geometry_of(CPLSPrintf("POLYGON((%f %f,%f %f,%f %f,%f %f,%f %f))", at.x - h, at.y - h, at.x + h,
                                 at.y - h, at.x + h, at.y + h, at.x - h, at.y + h, at.x - h, at.y - h));
      return OGR_G_Intersects(square.get(), rim.get()) != 0;
    };
    CHECK(half > 0);
    CHECK((touches(1.001 * half) && !touches(0.999 * half)));
  }
}

TEST_CASE("a stack in a corner fans out into the room that there is") {
  const Vec home = GENERATE(Vec{0, 0}, Vec{40, 40}, Vec{60, 20}, Vec{99, 39});
  CAPTURE(home.x, home.y);
  Request request = plain_stack(30, home, 45, 4, GENERATE(Metric::l2, Metric::linf));
  request.within = {shapes_of({ell})};
  const Placement placement = place(request);
  CHECK(count_outside(placement.layers[0].position, ell) == 0);
  CHECK(placement.figures.crowded == 0);
  CHECK_FALSE(placement.figures.guarantee.has_value());
}

TEST_CASE("overlapping polygons all hold a point, and one in none is free") {
  const std::string left = "POLYGON((0 0,30 0,30 30,0 30,0 0))";
  const std::string right = "POLYGON((20 0,50 0,50 30,20 30,20 0))";
  Request request = plain_stack(12, {25, 15}, 100, 4.5);
  request.layers[0].home[0] = request.layers[0].home[1] = {500, 500};
  request.within = {shapes_of({left, right})};
  const Placement placement = place(request);
  CHECK(count_outside(placement.layers[0].position, left) == 2);
  CHECK(count_outside(placement.layers[0].position, right) == 2);
  CHECK(placement.figures.free == 2);
  CHECK(placement.figures.crowded == 0);
}

TEST_CASE("a stack on a shared boundary goes into one of the polygons") {
  const std::string left = "POLYGON((0 0,30 0,30 30,0 30,0 0))";
  Request request = plain_stack(8, {30, 15}, 20, 4);
  request.within = {shapes_of({left, "POLYGON((30 0,60 0,60 30,30 30,30 0))"})};
  const Placement placement = place(request);
  CHECK(count_outside(placement.layers[0].position, left) == 0);
  CHECK(placement.figures.crowded == 0);
}

TEST_CASE("invalid, curved and measured polygons serve, and lines do not") {
  Request request = plain_stack(6, {5, 10}, 50, 2);
  RawShapes raw =
      raw_shapes({"POLYGON((0 0,20 20,20 0,0 20,0 0))", "CURVEPOLYGON(CIRCULARSTRING(90 0,99 0,90 0))",
                  "POLYGON M((50 0 1,60 0 1,60 9 1,50 0 1))", "POLYGON EMPTY"});
  raw.shapes.push_back({1, 2, 3});
  add_valid_shapes(request, {raw}, {}, {});
  const Placement placement = place(request);
  CHECK(count_outside(placement.layers[0].position, "POLYGON((0 0,10 10,0 20,0 0))") == 0);
  CHECK(placement.figures.crowded == 0);
  CHECK(placement.warnings == std::vector<std::string>{"1 invalid shape of -within was repaired",
                                                       "1 broken shape of -within was left out"});
  request.within = {shapes_of({"LINESTRING(0 0,9 9)"})};
  CHECK_THROWS_WITH(place(request), "-within needs polygons, and its source has none");
}

TEST_CASE("polygons hold on the ellipsoid, with edges straight in their own CRS") {
  const auto [home, wkt] = GENERATE(table<Vec, std::string>({
      {{20, 60.001}, "POLYGON((0 60,40 60,40 70,0 70,0 60))"},
      {{20, 70}, "POLYGON((0 60,40 60,40 70,0 70,0 60))"},
      {{0, -90}, "POLYGON((-180 -90,180 -90,180 -88,0 -89.5,-180 -88,-180 -90))"},
      {{179.99, -17},
       "MULTIPOLYGON(((177 -18,180 -18,180 -16,177 -18)),((-180 -18,-179 -17,-180 -16,-180 -18)))"},
  }));
  Request request = request_for(stack_of(25, home, 200e3), 15e3, GENERATE(Metric::l2, Metric::linf));
  const OwnedSrs map = make_crs("ESRI:54030");
  request.map_crs = GENERATE(false, true) ? crs_of(map.get()) : Crs();
  request.within = {shapes_of({wkt}, wgs84())};
  CAPTURE(wkt, home.y, request.metric, request.map_crs.name());
  const Placement placement = place(request);
  CHECK(count_outside(placement.layers[0].position, wkt) == 0);
  CHECK(placement.figures.free == 0);
  CHECK(placement.figures.crowded == 0);
  if (request.map_crs.is_none()) check_promises(request, placement);
}

TEST_CASE("polygons in another CRS, or with other longitudes, are transformed") {
  const OwnedSrs crs = make_crs(GENERATE("EPSG:32618", "EPSG:2263", "EPSG:3857", "EPSG:4326"));
  const std::string block = "POLYGON((-74 40.7,-73.99 40.7,-73.99 40.71,-74 40.7))";
  const Vec home{OSRIsGeographic(crs.get()) != 0 ? 286.0001 : -73.9999, 40.70001};
  Request request = request_for(stack_of(20, converted({home}, wgs84(), crs.get())[0], 200, crs.get()), 15);
  request.within = {shapes_of({block}, wgs84())};
  request.map_crs = GENERATE(false, true) ? crs_of(wgs84()) : Crs();
  const Placement placement = place(request);
  std::vector<Vec> places = converted(placement.layers[0].position, crs.get(), wgs84());
  for (Vec& at : places) at.x = std::remainder(at.x, 360);
  CHECK(count_outside(places, block) == 0);
  CHECK(placement.figures.crowded == 0);
}

TEST_CASE("a stack on the edge of a polygon on another datum spreads along that edge") {
  const OwnedSrs british = make_crs("EPSG:27700");
  const Vec home = GENERATE(Vec{385000.01, 395500}, Vec{385999.99, 395500}, Vec{385500, 395000.01},
                            Vec{385500, 395999.99});
  const std::string square =
      "POLYGON((385000 395000,386000 395000,386000 396000,385000 396000,385000 395000))";
  Request request = request_for(stack_of(20, converted({home}, british.get(), wgs84())[0], 100), 15);
  request.within = {shapes_of({square}, british.get())};
  const Placement placement = place(request);
  CHECK(count_outside(converted(placement.layers[0].position, wgs84(), british.get()), square) == 0);
  CHECK(placement.figures.crowded == 0);
}

TEST_CASE("symbols keep off obstacles where their radius allows, and are crowded where not") {
  // In degrees at the equator, or in plain units that stand for them.
  const bool on_globe = GENERATE(false, true);
  const double unit = on_globe ? 110'574 : 1;
  const std::vector<std::string> obstacles{"LINESTRING(-5 0,5 0)", "POINT(0 0.3)",
                                           "POLYGON((2 1,4 1,4 3,2 3,2 1))",
                                           "POLYGON((3 1,5 1,5 3,3 3,3 1))"};
  PointSet set = stack_of(14, {0, 0}, 0.6 * unit, on_globe ? wgs84() : nullptr);
  set.home[0] = {3.9, 2};
  set.home[1] = {2.1, 2};
  Request request = request_for(set, 0.1 * unit, GENERATE(Metric::l2, Metric::linf));
  request.avoid = {obstacles_of(obstacles)};
  const Placement placement = place(request);
  CHECK(placement.layers[0].status[0] == Status::crowded);
  CHECK(placement.figures.obstructed == 1);
  CHECK(placement.figures.crowded == 1);
  for (std::size_t i = 1; i < set.home.size(); ++i) {
    for (const std::string& wkt : obstacles) {
      CHECK(OGR_G_Distance(geometry_of(wkt).get(), geometry_of(placement.layers[0].position[i]).get()) >
            0.0495);
    }
  }
}
