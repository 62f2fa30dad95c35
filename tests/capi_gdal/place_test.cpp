#include <geodesic.h>
#include <spread/spread_gdal.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <future>
#include <string>
#include <vector>

#include "catch.hpp"
#include "support/handles.hpp"

using namespace spread::gis;

namespace {

// Points stacked at one longitude and latitude, and all that a call says about them.
struct Stack {
  Stack(std::size_t count, double longitude, double latitude)
      : x(count, longitude), y(count, latitude), new_x(count, -1), new_y(count, -1), radius(count, -1) {
    points.struct_size = sizeof points;
    points.count = count;
    points.crs = "EPSG:4326";
    points.x = x.data();
    points.y = y.data();
    callbacks.struct_size = sizeof callbacks;
    callbacks.data = this;
    callbacks.warning = callbacks.summary =
        callbacks.report = [](const char* text, void* self) { static_cast<Stack*>(self)->heard += text; };
  }

  spread_status place(const std::vector<std::string>& options) {
    spread_gdal_result result{};
    result.struct_size = sizeof result;
    result.x = new_x.data();
    result.y = new_y.data();
    result.radius = radius.data();
    const spread_status status =
        spread_gdal_place(&points, c_list(options).data(), &callbacks, &result, &error);
    heard += error.message;
    return status;
  }

  bool says(const std::string& words) const { return heard.find(words) != std::string::npos; }

  double metres_between(std::size_t i, std::size_t j) const {
    geod_geodesic earth;
    geod_init(&earth, 6378137, 1 / 298.257223563);
    double metres = 0;
    geod_inverse(&earth, new_y[i], new_x[i], new_y[j], new_x[j], &metres, nullptr, nullptr);
    return metres;
  }

  std::vector<double> x, y, new_x, new_y, radius;
  spread_gdal_points points{};
  spread_gdal_callbacks callbacks{};
  spread_error error{};
  std::string heard;
};

std::vector<uint8_t> wkb_of(std::string wkt) {
  char* text = wkt.data();
  OGRGeometryH made = nullptr;
  OGR_G_CreateFromWkt(&text, nullptr, &made);
  const OwnedGeometry geometry(made);
  std::vector<uint8_t> wkb(OGR_G_WkbSize(made));
  OGR_G_ExportToWkb(made, wkbNDR, wkb.data());
  return wkb;
}

}  // namespace

TEST_CASE("lengths are true metres, in any unit and letter case") {
  Stack stack(2, 20, 70);
  REQUIRE(stack.place({"radius=1km", "SPACING=2mm", "Scale=1:50000"}) == SPREAD_OK);
  CHECK(stack.metres_between(0, 1) == Approx(100).epsilon(1e-3));
  CHECK(stack.says("The spacing of 100 m is met"));
  CHECK(stack.says("\"moved\":2"));
}

TEST_CASE("text takes the place of a number unless it is blank, and blanks are pinned with a warning") {
  Stack stack(4, 20, 70);
  const std::vector<double> numbers{1, 2, 3, std::nan("")};
  const std::vector<const char*> texts{"7,5", "n/a", nullptr, ""};
  stack.points.radius = numbers.data();
  stack.points.radius_text = texts.data();
  REQUIRE(stack.place({}) == SPREAD_OK);
  CHECK(stack.radius == std::vector<double>{7.5, 2, 3, 0});
  CHECK(stack.says("1 point with a blank radius"));
}

TEST_CASE("a bad point is named by index and by feature, and nothing is written") {
  Stack stack(3, 20, 70);
  const std::vector<int64_t> features{10, 20, 30};
  const std::vector<const char*> texts{"1", "2", "far"};
  stack.points.feature = features.data();
  SECTION("latitude") { stack.y[2] = 91; }
  SECTION("coordinate") { stack.x[2] = std::nan(""); }
  SECTION("radius") { stack.points.radius_text = texts.data(); }
  CHECK(stack.place({"RADIUS=5"}) == SPREAD_INVALID);
  CHECK(stack.error.point == 2);
  CHECK(stack.says("feature 30: "));
  CHECK(stack.new_x == std::vector<double>(3, -1));
}

TEST_CASE("wrong options and pointers are refused") {
  Stack stack(2, 20, 70);
  std::vector<std::string> options{"RADIUS=5", "SPACING=1"};
  SECTION("no value") { options.emplace_back("SPACING"); }
  SECTION("an option of datasets") { options.emplace_back("WHERE=1"); }
  SECTION("no radius") { options.clear(); }
  SECTION("CRS") { stack.points.crs = "EPSG:0"; }
  SECTION("no y") { stack.points.y = nullptr; }
  SECTION("no shapes") { stack.points.avoid_count = 1; }
  CHECK(stack.place(options) == SPREAD_INVALID);
  CHECK(stack.error.message[0] != '\0');
  CHECK(spread_gdal_place(nullptr, nullptr, nullptr, nullptr, nullptr) == SPREAD_INVALID);
}

TEST_CASE("broken WKB is left out with a warning") {
  Stack stack(2, 20, 70);
  const std::vector<uint8_t> garbage{1, 3, 0, 0, 0, 9};
  spread_gdal_shape shape{nullptr, garbage.data(), garbage.size()};
  stack.points.avoid = &shape;
  stack.points.avoid_count = 1;
  CHECK(stack.place({"RADIUS=5", "SPACING=1"}) == SPREAD_OK);
  CHECK(stack.says("1 broken"));
}

TEST_CASE("points stay within a polygon of another CRS") {
  Stack stack(20, 1e-5, 1e-5);
  const auto corner = wkb_of("POLYGON ((0 0, 500 0, 500 500, 0 500, 0 0))");
  const spread_gdal_shape shape{"EPSG:3857", corner.data(), corner.size()};
  stack.points.within = &shape;
  stack.points.within_count = 1;
  REQUIRE(stack.place({"RADIUS=100", "SPACING=10"}) == SPREAD_OK);
  CHECK(stack.says("is met"));
  for (std::size_t i = 0; i < 20; ++i) CHECK((stack.new_x[i] >= 0 && stack.new_y[i] >= 0));
}

TEST_CASE("leaders take the short way across the antimeridian, and the picture is drawn") {
  Stack stack(6, 179.9999, 0);
  stack.callbacks.preview = stack.callbacks.summary;
  stack.callbacks.leader = [](size_t point, const uint8_t* wkb, size_t size, void* self) {
    OGRGeometryH made = nullptr;
    OGR_G_CreateFromWkb(wkb, nullptr, &made, int(size));
    const OwnedGeometry line(made);
    if (OGR_G_Length(made) < 0.01) static_cast<Stack*>(self)->heard += "leader " + std::to_string(point);
  };
  REQUIRE(stack.place({"RADIUS=500"}) == SPREAD_OK);
  CHECK(*std::min_element(stack.new_x.begin(), stack.new_x.end()) < 0);
  for (std::size_t i = 0; i < 6; ++i)
    CHECK(stack.says("leader " + std::to_string(i)) == (stack.new_x[i] != 179.9999));
  CHECK(stack.says("</svg>"));
}

TEST_CASE("a cancelled call says and writes nothing") {
  Stack stack(50, 20, 70);
  stack.callbacks.progress = [](double fraction, void*) { return int(fraction < 1); };
  CHECK(stack.place({"RADIUS=5", "SPACING=1"}) == SPREAD_CANCELLED);
  CHECK(stack.heard == "cancelled");
  CHECK(stack.new_x[0] == -1);
}

TEST_CASE("callers on several threads get the same answer on the ellipsoid", "[threads]") {
  const auto answer = [] {
    Stack stack(2400, 0, 0);
    for (std::size_t i = 0; i < stack.x.size(); ++i) stack.x[i] = stack.y[i] = double(i % 600) / 10;
    return std::pair{stack.place({"RADIUS=50", "SPACING=10"}), stack.new_x};
  };
  const auto alone = answer();
  REQUIRE(alone.first == SPREAD_OK);
  std::array callers{std::async(std::launch::async, answer), std::async(std::launch::async, answer)};
  for (auto& caller : callers) CHECK(caller.get() == alone);
}
