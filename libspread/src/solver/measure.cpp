#include "solver/measure.hpp"

#include "solver/patch/gaps.hpp"
#include "solver/runtime/parallel.hpp"

namespace spread {
namespace {

double rounding_at(const Point& point) {
  return 2 * rounding_near(Linf::norm(point.home) + Linf::norm(point.at));
}

void check_point(const Patch& layer, Point& point) {
  const auto travel = [&] {
    const Vec move = point.at - point.home;
    return layer.metric.round ? std::hypot(move.x, move.y) : layer.metric.norm(move);
  };
  if (point.at == point.home) return;
  if (!(travel() <= point.radius * (1 + tolerance) + rounding_at(point) + 4 * layer.rounding)) {
    throw std::logic_error("verification failed: point " + std::to_string(point.id) + " left its radius");
  }
  const Vec move = layer.metric.clamp(point.at - point.home, point.radius);
  for (double back = 0x1p-53; travel() > point.radius; back *= 2) {
    point.at = point.home + std::max(0.0, 1 - back) * move;
  }
  if (layer.terrain != nullptr && layer.terrain->boundary(point.id, point.at).distance < 0)
    point.at = point.anchor;
}

}  // namespace

void measure(Patch& layer, double spacing, Solution& solution) {
  constexpr std::size_t chunk = 4096;
  for_each_index(layer.size(), chunk, [&](std::size_t i) {
    layer.control.check();
    check_point(layer, layer.points[i]);
  });
  const std::vector<double> distance = gaps(layer, false);
  solution.closest = least_gap(layer, distance);

  const bool sized = std::any_of(layer.points.begin(), layer.points.end(),
                                 [](const Point& point) { return point.size != 1; });
  const std::vector<double> sized_gaps = sized ? gaps(layer) : std::vector<double>();
  const std::vector<double>& room = sized ? sized_gaps : distance;
  solution.spacing_reached = sized ? least_gap(layer, room) : solution.closest;

  const bool obstacles = layer.terrain != nullptr && layer.terrain->has_obstacles();
  const double symbol =
      spacing > 0 || std::isinf(solution.spacing_reached) ? spacing : solution.spacing_reached;
  reserve_large(solution.position, layer.size());
  reserve_large(solution.gap, layer.size());
  solution.position.resize(layer.size());
  solution.gap.resize(layer.size());
  solution.status.resize(layer.size());
  solution.obstructed = sum_chunks(layer.size(), chunk, [&](std::size_t begin, std::size_t end) {
    layer.control.check();
    std::size_t obstructed = 0;
    for (std::size_t i = begin; i < end; ++i) {
      const Point& point = layer.points[i];
      const double rounding = point.at == point.home ? 0 : rounding_at(point);
      const double keep_off = point.keep_off > 0 ? point.keep_off : 0.5 * symbol * point.size;
      const bool touches =
          obstacles && !reaches(layer.terrain->obstacle(point.at, keep_off).distance + rounding, keep_off);
      const bool short_of_room = !reaches(room[i] + std::min(rounding, 1e-6 * spacing), spacing);
      obstructed += touches ? 1 : 0;
      solution.position[point.id] = point.at;
      solution.gap[point.id] = distance[i];
      solution.status[point.id] = touches || short_of_room ? Status::crowded
                                  : point.at == point.home ? Status::kept
                                                           : Status::moved;
    }
    return obstructed;
  });
}

}  // namespace spread
