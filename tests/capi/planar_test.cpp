#include <chrono>
#include <cmath>
#include <future>
#include <random>
#include <string>

#include "capi/arrays.hpp"
#include "capi/arrays/boundary.hpp"
#include "catch.hpp"

namespace {

Arrays crowd(std::size_t count) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> coordinate(0, std::sqrt(count)), reach(0.2, 3);
  Arrays arrays;
  for (std::size_t i = 0; i < count; ++i) {
    const double x = coordinate(random), y = coordinate(random);
    arrays.add(x, y, reach(random));
  }
  return arrays;
}

bool says(const spread_error& error, const std::string& words) {
  return std::string(error.message).find(words) != std::string::npos;
}

}  // namespace

TEST_CASE("a stacked pair goes to the ends of its disk, and a lone point stays") {
  Arrays arrays;
  arrays.add(5, 5, 2, 2);
  arrays.add(100.1, 0.3, 2);
  arrays.options.metric = GENERATE(as<int>(), SPREAD_METRIC_L2, SPREAD_METRIC_LINF);
  REQUIRE(arrays.solve() == SPREAD_OK);
  CHECK(arrays.result.closest_before == 0);
  CHECK(arrays.result.closest == Approx(4));
  CHECK(arrays.result.upper_bound >= arrays.result.closest);
  CHECK(arrays.result.guarantee >= 2);
  CHECK(arrays.result.moved == 2);
  CHECK(arrays.gap[0] == Approx(4));
  CHECK(arrays.status == std::vector<uint8_t>{SPREAD_POINT_MOVED, SPREAD_POINT_MOVED, SPREAD_POINT_KEPT});
  CHECK(arrays.bottleneck == std::vector<uint8_t>{1, 1, 0});
  CHECK(arrays.new_x[2] == 100.1);
  CHECK(arrays.error.message[0] == '\0');
}

TEST_CASE("a pair needs the mean of its sizes, or the spacing, plus the margin") {
  Arrays arrays;
  arrays.add(0, 0, 50, 2);
  arrays.options.margin = 1;
  arrays.options.spacing = 7;
  REQUIRE(arrays.solve() == SPREAD_OK);
  CHECK(arrays.gap[0] == Approx(8).epsilon(0.01));
  arrays.size = {2, 6};
  REQUIRE(arrays.solve() == SPREAD_OK);
  CHECK(arrays.gap[0] == Approx(5).epsilon(0.01));
  CHECK(arrays.result.crowded == 0);
}

TEST_CASE("callbacks keep points in their area and off obstacles") {
  Arrays arrays;
  arrays.add(0.5, 1, 10, 12);
  arrays.options.spacing = 2;
  arrays.options.boundary = [](size_t, double x, double, spread_clearance* clearance, void*) {
    *clearance = {x, 1, 0};
    return 1;
  };
  arrays.options.obstacle = [](double, double y, double, spread_clearance* clearance, void*) {
    *clearance = {y, 0, 1};
    return 1;
  };
  REQUIRE(arrays.solve() == SPREAD_OK);
  CHECK(arrays.result.crowded == 0);
  CHECK(*std::min_element(arrays.new_x.begin(), arrays.new_x.end()) >= 0);
  CHECK(*std::min_element(arrays.new_y.begin(), arrays.new_y.end()) >= 0.999);

  arrays.options.boundary = [](size_t, double, double, spread_clearance*, void*) { return 0; };
  CHECK(arrays.solve() == SPREAD_CANCELLED);
}

TEST_CASE("a bad point is named, and nothing is written") {
  Arrays arrays = crowd(20);
  arrays.size.assign(20, 1);
  arrays.options.margin = 5;
  const auto array = GENERATE(&Arrays::x, &Arrays::y, &Arrays::radius, &Arrays::size);
  (arrays.*array)[13] = GENERATE(std::nan(""), spread::infinity, -2 * spread::max_length);
  CHECK(arrays.solve() == SPREAD_INVALID);
  CHECK(arrays.error.point == 13);
  CHECK(says(arrays.error, "13"));
  CHECK(arrays.new_x == std::vector<double>(20, Arrays::unwritten));
}

TEST_CASE("bad options are refused") {
  Arrays arrays = crowd(3);
  SECTION("metric") { arrays.options.metric = 2; }
  SECTION("method") { arrays.options.method = -1; }
  SECTION("spacing") { arrays.options.spacing = std::nan(""); }
  SECTION("margin") { arrays.options.margin = -1; }
  SECTION("struct_size") { arrays.options.struct_size = 0; }
  CHECK(arrays.solve() == SPREAD_INVALID);
  CHECK(arrays.error.point == SPREAD_NO_POINT);
}

TEST_CASE("null pointers are errors, or mean that something is not wanted") {
  Arrays arrays = crowd(3);
  spread_points points = arrays.points();
  spread_result result{};
  result.struct_size = sizeof result;
  CHECK(spread_solve(&points, nullptr, &result, nullptr) == SPREAD_OK);
  CHECK(result.closest > 0);
  CHECK(spread_solve(nullptr, nullptr, &result, nullptr) == SPREAD_INVALID);
  CHECK(spread_solve(&points, nullptr, nullptr, nullptr) == SPREAD_INVALID);
  points.radius = nullptr;
  CHECK(spread_solve(&points, nullptr, &result, &arrays.error) == SPREAD_INVALID);
  CHECK(says(arrays.error, "points->radius is NULL"));
  CHECK(Arrays().solve() == SPREAD_OK);
}

TEST_CASE("a caller from a later release works, unless it asks for something new") {
  Arrays arrays = crowd(3);
  const spread_points points = arrays.points();
  arrays.make_room();
  struct {
    spread_options known;
    double later;
  } options{arrays.options, 0};
  options.known.struct_size = sizeof options;
  CHECK(spread_solve(&points, &options.known, &arrays.result, &arrays.error) == SPREAD_OK);
  options.later = 1;
  CHECK(spread_solve(&points, &options.known, &arrays.result, &arrays.error) == SPREAD_INVALID);
  CHECK(says(arrays.error, "newer"));
}

TEST_CASE("a later release neither reads nor writes past an earlier caller's struct") {
  struct Grown {
    std::size_t struct_size;
    double first, later;
  } caller{offsetof(Grown, later), 1, 2};
  Grown known = spread::capi::adopt(&caller, offsetof(Grown, later), "grown");
  CHECK((known.first == 1 && known.later == 0));
  known.first = known.later = 9;
  spread::capi::hand_back(known, &caller);
  CHECK((caller.first == 9 && caller.later == 2));
}

TEST_CASE("a long message is cut between characters") {
  std::string message;
  while (message.size() < 2000) message += "é";
  spread_error error;
  spread::capi::tell(&error, SPREAD_FAILED, message);
  CHECK(error.message == message.substr(0, 1022));
}

TEST_CASE("progress rises from 0 to 1 on the caller's thread", "[threads]") {
  struct Seen {
    std::vector<double> fractions;
    std::thread::id caller = std::this_thread::get_id();
    bool elsewhere = false;
  } seen;
  Arrays arrays = crowd(300);
  arrays.options.spacing = 0.6;
  arrays.options.progress_data = &seen;
  arrays.options.progress = [](double fraction, void* data) {
    auto& log = *static_cast<Seen*>(data);
    log.fractions.push_back(fraction);
    log.elsewhere |= std::this_thread::get_id() != log.caller;
    return 1;
  };
  REQUIRE(arrays.solve() == SPREAD_OK);
  CHECK_FALSE(seen.elsewhere);
  CHECK(std::is_sorted(seen.fractions.begin(), seen.fractions.end()));
  CHECK(seen.fractions.front() == 0);
  CHECK(seen.fractions.back() == 1);
}

TEST_CASE("a run that is cancelled under way writes nothing", "[threads]") {
  Arrays arrays = crowd(50'000);
  int calls = 0;
  arrays.options.method = GENERATE(as<int>(), SPREAD_METHOD_REFINED, SPREAD_METHOD_LATTICE);
  arrays.options.progress_data = &calls;
  arrays.options.progress = [](double, void* data) { return int(++*static_cast<int*>(data) < 2); };
  CHECK(arrays.solve() == SPREAD_CANCELLED);
  CHECK(calls == 2);
  CHECK(arrays.new_x[0] == Arrays::unwritten);
}

TEST_CASE("callers on several threads get the same answer", "[threads]") {
  const auto answer = [](std::size_t threads) {
    Arrays arrays = crowd(1500);
    arrays.options.spacing = 0.6;
    arrays.options.threads = threads;
    return std::pair{arrays.solve(), arrays.new_x};
  };
  const auto alone = answer(1);
  REQUIRE(alone.first == SPREAD_OK);
  std::vector<std::future<decltype(answer(1))>> callers;
  for (const std::size_t threads : {0, 1, 2, 64})
    callers.push_back(std::async(std::launch::async, answer, threads));
  for (auto& caller : callers) CHECK(caller.get() == alone);
}
