#include <spread/spread_map.h>

#include <array>
#include <cmath>
#include <cstring>
#include <vector>

#include "catch.hpp"

namespace {

// A line through these x and y, in this machine's byte order, which must be little-endian.
void append_line(std::vector<std::uint8_t>& wkb, const std::vector<double>& ordinates) {
  wkb.insert(wkb.end(), {1, 2, 0, 0, 0, static_cast<std::uint8_t>(ordinates.size() / 2), 0, 0, 0});
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(ordinates.data());
  wkb.insert(wkb.end(), bytes, bytes + sizeof(double) * ordinates.size());
}

}  // namespace

TEST_CASE("centroids take geometries back to back, and name the one that is cut short") {
  std::vector<std::uint8_t> wkb;
  append_line(wkb, {170, 0, -160, 0});
  append_line(wkb, {});
  std::array<double, 2> x{}, y{};
  spread_error error{};
  const auto centroids = [&](std::size_t size, std::size_t count, double full_turn) {
    return spread_map_centroids(wkb.data(), size, count, full_turn, x.data(), y.data(), &error);
  };
  REQUIRE(centroids(wkb.size(), 2, 0) == SPREAD_OK);
  CHECK((x[0] == 5 && y[0] == 0 && std::isnan(x[1]) && std::isnan(y[1])));
  REQUIRE(centroids(wkb.size(), 2, 360) == SPREAD_OK);
  CHECK(x[0] == -175);

  CHECK(centroids(wkb.size() - 1, 2, 0) == SPREAD_INVALID);
  CHECK(error.point == 1);
  CHECK(centroids(wkb.size(), 1, 0) == SPREAD_INVALID);
  CHECK(centroids(wkb.size(), 2, -1) == SPREAD_INVALID);
  CHECK(spread_map_centroids(nullptr, 0, 0, 0, nullptr, nullptr, nullptr) == SPREAD_OK);
}
