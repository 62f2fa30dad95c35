// What the library does with Boost.Geometry and by itself, against PROJ and GEOS.
#include "map/preview/eckert.hpp"
#include "map/shapes/polygon_index.hpp"
#include "map/shapes/wkb.hpp"
#include "map/text/text.hpp"
#include "scenes.hpp"

using namespace spread;
using namespace spread::gis;
using namespace spread::gis::test;

TEST_CASE("geodesics agree with PROJ's to a tenth of a micrometre") {
  const Spheroid spheroid = crs_of(wgs84()).spheroid();
  std::mt19937 random(5);
  const auto between = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random()) / 0x1p32;
  };
  double worst_length = 0, worst_end = 0, worst_return = 0;
  for (int k = 0; k < 40'000; ++k) {
    // Poles, the equator and meridians have branches of their own.
    const std::array latitudes{between(-90, 90), between(-90, 90), 0.0, 90.0, -90.0, 90 - between(0, 1e-3)};
    const Vec from{between(-360, 360), latitudes.at(k % 6)};
    const double azimuth = k % 5 == 0 ? 90.0 * (k % 4) : between(-180, 360);
    const double way = std::pow(10, between(-4, 7.25));
    const Vec to = travel(from, azimuth, way);
    const Move move = geodesic_between(spheroid, from, to);
    const auto worsen = [](double& worst, double miss) {
      worst = miss <= worst ? worst : (std::isnan(miss) ? infinity : miss);
    };
    worsen(worst_length, std::abs(move.distance - metres(from, to)));
    worsen(worst_end, metres(geodesic_end(spheroid, from, {way, azimuth}), to));
    worsen(worst_return, metres(travel(from, move.azimuth, move.distance), to));
  }
  CHECK(worst_length < 1e-7);
  CHECK(worst_end < 1e-7);
  CHECK(worst_return < 1e-7);
}

TEST_CASE("containment agrees with GEOS, on edges and at any scale") {
  const double unit = GENERATE(1.0, 0x1p-20, 0x1p20);
  std::mt19937 random(7);
  for (int round = 0; round < 8; ++round) {
    // Vertices on a coarse grid cross and touch, so that the repair makes holes, and probes fall on edges.
    std::string ring;
    for (int k = 0; k < 14; ++k)
      ring += exact_text(unit * (100 + random() % 8)) + " " + exact_text(unit * (random() % 8)) + ",";
    const ShapeSet set = shapes_of({"POLYGON((" + ring + ring.substr(0, ring.find(',')) + "))"});
    const PolygonIndex index(set.shapes.polygons);
    for (Index number = 0; number < set.shapes.polygons.size(); ++number) {
      const OwnedGeometry polygon(OGR_G_CreateGeometry(wkbPolygon));
      for (const Path& path : set.shapes.polygons[number]) {
        OGRGeometryH part = OGR_G_CreateGeometry(wkbLinearRing);
        for (const Vec at : path) OGR_G_AddPoint_2D(part, at.x, at.y);
        OGR_G_AddGeometryDirectly(polygon.get(), part);
      }
      const OwnedGeometry rim(OGR_G_Boundary(polygon.get()));
      for (int k = 0; k < 256; ++k) {
        const auto [column, row] = std::div(k, 16);
        const Vec at = unit * Vec{100 + 0.5 * column, 0.5 * row};
        const OwnedGeometry point = geometry_of(at);
        const Side side = index.side(number, at);
        const std::vector<Index> near = index.near(at);
        CHECK((side == Side::outside || std::binary_search(near.begin(), near.end(), number)));
        const bool is_on_rim = OGR_G_Intersects(rim.get(), point.get()) != 0;
        if (!is_on_rim && OGR_G_Distance(rim.get(), point.get()) < 1e-12 * unit)
          continue;  // rounding decides
        CHECK(side ==
              (is_on_rim ? Side::on_boundary
                         : (OGR_G_Contains(polygon.get(), point.get()) != 0 ? Side::inside : Side::outside)));
      }
    }
  }
}

TEST_CASE("WKB is read in every dialect that GDAL writes, and refused when cut short") {
  const OwnedGeometry geometry = geometry_of(
      "GEOMETRYCOLLECTION ZM(POINT ZM(1 2 3 4),POINT ZM EMPTY,MULTILINESTRING ZM((0 0 1 1,5 6 1 1)),"
      "POLYGON ZM((0 0 1 1,0 9 1 1,9 9 1 1,9 0 1 1,0 0 1 1),(1 1 0 0,2 1 0 0,2 2 0 0,1 1 0 0)))");
  const bool is_iso = GENERATE(true, false);
  if (!is_iso) OGR_G_SetMeasured(geometry.get(), FALSE);
  if (!is_iso) OGR_G_RemoveGeometry(geometry.get(), 1, TRUE);  // which the old dialect cannot say
  Wkb wkb(OGR_G_WkbSize(geometry.get()));
  (is_iso ? OGR_G_ExportToIsoWkb : OGR_G_ExportToWkb)(geometry.get(), GENERATE(wkbNDR, wkbXDR), wkb.data());

  Shapes shapes;
  CHECK(read_wkb(wkb, shapes).empty());
  CHECK(shapes.lines == std::vector<Path>{{{1, 2}}, {{0, 0}, {5, 6}}});
  REQUIRE(shapes.polygons.size() == 1);
  CHECK(signed_area(shapes.polygons[0].at(0)) == 81);
  CHECK(signed_area(shapes.polygons[0].at(1)) == -0.5);
  for (std::size_t size = 0; size < wkb.size(); ++size)
    CHECK_THROWS_AS(read_wkb({wkb.data(), size}, shapes), std::invalid_argument);
}

TEST_CASE("the preview's world map is PROJ's Eckert IV") {
  const OwnedSrs sphere = make_crs("+proj=longlat +R=6371000"),
                 theirs = make_crs("+proj=eck4 +lon_0=150 +R=6371000");
  const Projection ours = eckert_iv(6371000, 150);
  for (const Vec place : scatter(200, {150, 10}, 19'000e3, 0).home) {
    const Vec at = converted({place}, sphere.get(), theirs.get())[0];
    CHECK(length(ours.forward(place) - at) < 5);
    CHECK(metres(ours.inverse(at), place) < 5);
  }
}
