// spread_map_place, for a host that knows two systems: degrees, and a Mercator map of a sphere.
#include <spread/spread_map.h>

#include <cmath>
#include <cstring>
#include <string>
#include <thread>
#include <vector>

#include "catch.hpp"

namespace {

constexpr double sphere = 6378137, per_degree = 0.017453292519943295;

struct MapCall {
  explicit MapCall(std::size_t count, double longitude = 10, double latitude = 60)
      : x(count, longitude),
        y(count, latitude),
        new_x(count, -1),
        new_y(count, -1),
        radius(count),
        status(count) {
    points.struct_size = sizeof points;
    points.count = count;
    points.crs = "degrees";
    points.x = x.data();
    points.y = y.data();
    result.struct_size = sizeof result;
    result.x = new_x.data();
    result.y = new_y.data();
    result.radius = radius.data();
    result.status = status.data();
    host.struct_size = sizeof host;
    host.data = this;
    host.describe = describe;
    host.convert = convert;
    host.progress = [](double, void* data) { return int(called(data).conversions < called(data).cancel_at); };
    host.summary = [](const char* text, void* data) { called(data).summary = text; };
  }

  spread_status run(std::vector<const char*> options) {
    options.push_back(nullptr);
    return spread_map_place(&points, options.data(), &host, &result, &error);
  }

  static MapCall& called(void* data) {
    auto& call = *static_cast<MapCall*>(data);
    call.strayed |= std::this_thread::get_id() != call.thread;
    return call;
  }

  static int describe(const char* definition, spread_map_crs* crs, void* data) {
    called(data);
    const bool is_map = std::strcmp(definition, "EPSG:3857") == 0;
    *crs = {is_map ? 1 : 0,
            0,
            is_map ? SPREAD_CRS_PROJECTED : SPREAD_CRS_GEOGRAPHIC,
            SPREAD_AXIS_EAST,
            SPREAD_AXIS_NORTH,
            is_map ? 1 : per_degree,
            sphere,
            0,
            "mock"};
    return int(is_map || std::strcmp(definition, "degrees") == 0);
  }

  static int convert(std::int64_t from, std::int64_t /*to*/, std::size_t count, double* x, double* y,
                     void* data) {
    ++called(data).conversions;
    if (called(data).is_slow) std::this_thread::sleep_for(std::chrono::milliseconds(60));
    for (std::size_t i = 0; i < count; ++i) {
      x[i] *= from == 0 ? sphere * per_degree : 1 / (sphere * per_degree);
      y[i] = from == 0 ? sphere * std::asinh(std::tan(y[i] * per_degree))
                       : std::atan(std::sinh(y[i] / sphere)) / per_degree;
    }
    return int(called(data).has_way);
  }

  // In the plane of the map.
  double closest_on_map() {
    convert(0, 1, new_x.size(), new_x.data(), new_y.data(), this);
    double closest = INFINITY;
    for (std::size_t i = 0; i < new_x.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j)
        closest = std::min(closest, std::hypot(new_x[i] - new_x[j], new_y[i] - new_y[j]));
    }
    return closest;
  }

  std::vector<double> x, y, new_x, new_y, radius;
  std::vector<std::uint8_t> status;
  spread_map_points points{};
  spread_map_result result{};
  spread_map_host host{};
  spread_error error{};
  std::thread::id thread = std::this_thread::get_id();
  bool strayed = false, has_way = true, is_slow = false;
  int conversions = 0, cancel_at = 1'000'000;
  std::string summary;
};

void add_square(std::vector<std::uint8_t>& wkb, double x, double y, double side) {
  const auto add = [&](auto value) {
    wkb.resize(wkb.size() + sizeof value);
    std::memcpy(&wkb[wkb.size() - sizeof value], &value, sizeof value);
  };
  add(std::uint8_t{1});
  for (const std::uint32_t word : {3, 1, 5}) add(word);
  for (const double ordinate : {x, y, x + side, y, x + side, y + side, x, y + side, x, y}) add(ordinate);
}

}  // namespace

TEST_CASE("a host is asked on its own thread, in few calls, whatever the number of points", "[threads]") {
  MapCall call(3000);
  std::vector<std::uint8_t> wkb;
  for (int k = 0; k < 300; ++k) add_square(wkb, 10 + 0.1 * k - 0.002, 59.998, 0.004);
  for (std::size_t i = 0; i < call.x.size(); ++i) call.x[i] += 0.1 * static_cast<double>(i % 300);
  const spread_map_shapes squares{nullptr, wkb.data(), wkb.size(), 0, 0};
  call.points.within = &squares;
  call.points.within_count = 1;
  call.host.preview = [](const char*, void* data) { MapCall::called(data); };
  REQUIRE(call.run({"RADIUS=500", "SPACING=8px", "ZOOM=14"}) == SPREAD_OK);
  CHECK(!call.strayed);
  CHECK(call.conversions < 100);
  for (std::size_t i = 0; i < call.x.size(); ++i)
    REQUIRE(std::max(std::abs(call.new_x[i] - call.x[i]), std::abs(call.new_y[i] - 60)) <= 0.002 + 1e-12);
  CHECK(call.closest_on_map() >= 8 * 9.5546);
}

TEST_CASE("a run is cancelled while it waits for its host", "[threads]") {
  MapCall call(50);
  call.is_slow = true;
  call.cancel_at = 1;
  CHECK(call.run({"RADIUS=500", "SPACING=8px", "ZOOM=14"}) == SPREAD_CANCELLED);
  CHECK(call.conversions == 1);
  CHECK(call.new_x[0] == -1);
}

TEST_CASE("what a host cannot answer is an error that says so") {
  MapCall call(2);
  CHECK(call.run({"RADIUS=5", "MAP_SRS=nonsense"}) == SPREAD_INVALID);
  CHECK(std::string(call.error.message).starts_with("-map_srs: 'nonsense' is not a known CRS"));
  call.has_way = false;
  CHECK(call.run({"RADIUS=5", "ZOOM=3"}) == SPREAD_INVALID);
  CHECK(std::string(call.error.message).starts_with("there is no transformation"));
  CHECK(call.run({"RADIUS=5", "ZOOM=3-5"}) == SPREAD_INVALID);
  call.host.describe = nullptr;
  CHECK(call.run({"RADIUS=5"}) == SPREAD_INVALID);
  CHECK(call.run({"RADIUS=5", "A_SRS=NONE"}) == SPREAD_OK);
  CHECK(std::hypot(call.new_x[0] - call.new_x[1], call.new_y[0] - call.new_y[1]) == Approx(10));
}

TEST_CASE("messages name options in the host's words, and leave the user's text alone") {
  MapCall call(9);
  const std::vector<const char*> names{"scale=Map scale", "s_srs=", "feature=row", nullptr};
  call.host.names = names.data();
  call.host.option_pattern = "[{name}]";
  call.host.setting_pattern = "{name}='{value}'";
  CHECK(call.run({"SPACING=2mm"}) == SPREAD_INVALID);
  CHECK(std::string(call.error.message)
            .starts_with(
                "[spacing] is in mm, a length on paper: pass the map's scale, as in Map scale='1:25000'"));
  CHECK(call.run({"SPACING=-radius {name}"}) == SPREAD_INVALID);
  CHECK(std::string(call.error.message).starts_with("[spacing]: '-radius {name}' is not a length"));
  REQUIRE(call.run({"RADIUS=1", "SPACING=50"}) == SPREAD_OK);
  CHECK(call.summary.find("at rows 0, 1") != std::string::npos);
  CHECK(call.summary.find("if_crowded='hide'") != std::string::npos);
  call.y[4] = 95;
  CHECK(call.run({"RADIUS=1"}) == SPREAD_INVALID);
  CHECK(call.error.point == 4);
  CHECK(std::string(call.error.message)
            .ends_with("the CRS may be wrong; [skipfailures] leaves such points out"));
}

TEST_CASE("with skipfailures an unusable point is skipped, and the others keep their indexes") {
  MapCall call(4);
  call.y[0] = 95;
  call.x[2] = NAN;
  const std::vector<double> radii{1, 2, 3, 4};
  const std::vector<std::int64_t> features{7, 7, 8, 9};
  std::vector<std::uint8_t> described(4);
  call.points.radius = radii.data();
  call.points.feature = features.data();
  call.result.described = described.data();
  REQUIRE(call.run({"SKIPFAILURES=YES"}) == SPREAD_OK);
  CHECK(call.status == std::vector<std::uint8_t>{SPREAD_POINT_SKIPPED, SPREAD_POINT_MOVED,
                                                 SPREAD_POINT_SKIPPED, SPREAD_POINT_MOVED});
  CHECK(described == std::vector<std::uint8_t>{0, 1, 1, 1});
  CHECK((call.radius[1] == 2 && call.radius[3] == 4 && call.new_y[0] == 95));
  call.points.count = 1;
  CHECK(call.run({"SKIPFAILURES=YES", "RADIUS=1"}) == SPREAD_INVALID);
}

TEST_CASE("a leader that crosses the antimeridian comes in two lines") {
  MapCall call(2, 179.9999, 0);
  call.x[0] = 179.9998;
  const std::vector<double> radii{0, 500};
  call.points.radius = radii.data();
  call.host.leaders = [](std::size_t count, const std::uint64_t* point, const double* ends, void* data) {
    REQUIRE(count == 2);
    CHECK((point[0] == 1 && point[1] == 1 && ends[0] == 179.9999 && ends[2] == 180 && ends[4] == -180));
    MapCall::called(data).conversions = -1;
  };
  REQUIRE(call.run({"SPACING=200"}) == SPREAD_OK);
  CHECK(call.conversions == -1);
}
