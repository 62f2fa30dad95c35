#include "score.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace quality {
namespace {

constexpr double crowded_below = 0.99;  // of the spacing

constexpr double least_degree = 110'574;  // of latitude, in metres

std::array<double, 3> in_space(double longitude, double latitude) {
  constexpr double eccentricity_squared = 0.00669437999014;
  const double turn = longitude * std::numbers::pi / 180;
  const double rise = latitude * std::numbers::pi / 180;
  const double normal = 6378137 / std::sqrt(1 - eccentricity_squared * std::sin(rise) * std::sin(rise));
  return {normal * std::cos(rise) * std::cos(turn), normal * std::cos(rise) * std::sin(turn),
          normal * (1 - eccentricity_squared) * std::sin(rise)};
}

double distance(const Layer& layer, double x0, double y0, double x1, double y1) {
  if (layer.on_globe) {
    // The chord, bent as on a sphere: true to 2 parts in 100,000 at 1,000 km.
    constexpr double diameter = 2 * 6371008.8;
    const std::array a = in_space(x0, y0);
    const std::array b = in_space(x1, y1);
    return diameter * std::asin(std::min(1.0, std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) / diameter));
  }
  return layer.metric == SPREAD_METRIC_L2 ? std::hypot(x1 - x0, y1 - y0)
                                          : std::max(std::abs(x1 - x0), std::abs(y1 - y0));
}

// For each point, the spacing that it has. A sweep from south to north and back.
std::vector<double> gaps(const Layer& layer, const Placement& placed) {
  const std::vector<double> size = layer.size.empty() ? std::vector<double>(layer.count(), 1) : layer.size;
  const double largest = *std::max_element(size.begin(), size.end());
  std::vector<std::size_t> order(layer.count());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return placed.y[a] < placed.y[b]; });
  std::vector<double> gap(layer.count(), HUGE_VAL);
  for (int sweep = 0; sweep < 2; ++sweep, std::reverse(order.begin(), order.end())) {
    for (auto self = order.begin(); self != order.end(); ++self) {
      const std::size_t i = *self;
      for (auto other = self + 1; other != order.end(); ++other) {
        const std::size_t j = *other;
        const double reach = gap[i] * (size[i] + largest) / 2;
        if (std::abs(placed.y[j] - placed.y[i]) * (layer.on_globe ? least_degree : 1) >= reach) break;
        if (!layer.on_globe && std::abs(placed.x[j] - placed.x[i]) >= reach) continue;
        const double apart = distance(layer, placed.x[i], placed.y[i], placed.x[j], placed.y[j]);
        gap[i] = std::min(gap[i], 2 * apart / (size[i] + size[j]));
      }
    }
  }
  return gap;
}

bool trespasses(const Layer& layer, std::size_t i, double x, double y) {
  const auto leaves_parcel = [&](double home, double at) {
    const double low = layer.parcel * std::floor(home / layer.parcel);
    return at < low || at > low + layer.parcel;
  };
  if (layer.parcel > 0 && (leaves_parcel(layer.x[i], x) || leaves_parcel(layer.y[i], y))) return true;
  return std::any_of(layer.lakes.begin(), layer.lakes.end(), [&](const Lake& lake) {
    return std::hypot(x - lake.x, y - lake.y) < lake.radius + 0.499 * layer.spacing;
  });
}

}  // namespace

Score score(const Layer& layer, const Placement& placed) {
  const std::vector<double> gap = gaps(layer, placed);
  const auto count = static_cast<double>(layer.count());
  Score found{HUGE_VAL};
  for (std::size_t i = 0; i < layer.count(); ++i) {
    if (layer.radius[i] > 0) found.closest = std::min(found.closest, gap[i]);
  }
  const double spacing = layer.spacing > 0 ? layer.spacing : found.closest;
  for (std::size_t i = 0; i < layer.count(); ++i) {
    const double travel = distance(layer, layer.x[i], layer.y[i], placed.x[i], placed.y[i]);
    if (!(travel <= layer.radius[i] * (layer.on_globe ? 1.0001 : 1 + 1e-12)) ||
        trespasses(layer, i, placed.x[i], placed.y[i]))
      ++found.trespassers;
    if (gap[i] < crowded_below * spacing) ++found.crowded;
    found.clearance += std::min(gap[i] / spacing, 1.0) / count;
    found.travel += travel / spacing / count;
  }
  return found;
}

}  // namespace quality
