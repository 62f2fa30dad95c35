#include "map/place/unproject.hpp"

#include <array>

#include "map/boundaries/constraints.hpp"
#include "solver/runtime/buffer.hpp"

namespace spread::gis {

namespace {

// Each is a share of what the one before has left.
constexpr std::array retreats{1 - 1e-9, 1 - 1e-7, 1 - 1e-5, 0.9999, 0.999, 0.997, 0.99,
                              0.97,     0.9,      0.8,      0.5,    0.5,   0.0};

class LayerWriter {
 public:
  LayerWriter(const PointList& list, std::size_t layer, const Surface& surface, Solution& solution,
              Control control)
      : set_(list.layer(layer)),
        layer_(layer),
        surface_(surface),
        home_(std::span(surface.homes()).subspan(list.first(layer), set_.home.size())),
        position_(std::span(solution.position).subspan(list.first(layer), set_.home.size())),
        control_(control) {
    reserve_large(placed.position, home_.size());
    for (auto* figure : {&placed.distance, &placed.azimuth, &placed.gap})
      reserve_large(*figure, home_.size());
    placed.position = set_.home;
    placed.distance.assign(home_.size(), 0);
    placed.azimuth.assign(home_.size(), NAN);
  }

  // Returns whether any point had to retreat.
  bool write_all(const Constraints& constraints) {
    std::vector<Index> pending;
    reserve_large(pending, home_.size());
    for (Index i = 0; i < home_.size(); ++i) {
      if (position_[i] != home_[i]) pending.push_back(i);
    }
    for (std::size_t attempt = 0;; ++attempt) {
      for (std::size_t begin = 0; begin < pending.size(); begin += conversion_batch) {
        control_.check();
        write(std::span(pending).subspan(begin, std::min(conversion_batch, pending.size() - begin)));
      }
      pending = faults_among(pending, constraints);
      if (pending.empty()) return attempt > 0;
      const double share = retreats.at(attempt);
      for (const Index i : pending) {
        position_[i] = share > 0 ? surface_.between(home_[i], position_[i], share) : home_[i];
      }
    }
  }

  PlacedSet placed;

 private:
  void write(std::span<const Index> points) {
    std::vector<Vec> written;
    written.reserve(points.size());
    for (const Index i : points) written.push_back(position_[i]);
    surface_.unproject(layer_, points, written);
    const std::vector<Move> moves = surface_.moves(layer_, points, written);
    for (std::size_t k = 0; k < points.size(); ++k) {
      const Index i = points[k];
      const bool stays = position_[i] == home_[i] || written[k] == set_.home[i];
      // Converting feet to metres may add a last bit to a move of the full radius.
      const bool at_rim =
          moves[k].distance > set_.radius[i] && moves[k].distance <= set_.radius[i] * (1 + 1e-15);
      placed.position[i] = stays ? set_.home[i] : written[k];
      placed.distance[i] = stays ? 0 : (at_rim ? set_.radius[i] : moves[k].distance);
      placed.azimuth[i] = stays ? NAN : moves[k].azimuth;
    }
  }

  std::vector<Index> faults_among(std::span<const Index> points, const Constraints& constraints) const {
    std::vector<Index> faults = constraints.escaped(layer_, points, placed.position, control_);
    for (const Index i : points) {
      if (!(placed.distance[i] <= set_.radius[i])) faults.push_back(i);
    }
    std::sort(faults.begin(), faults.end());
    faults.erase(std::unique(faults.begin(), faults.end()), faults.end());
    return faults;
  }

  const PointSet& set_;
  std::size_t layer_;
  const Surface& surface_;
  std::span<const Vec> home_;
  std::span<Vec> position_;
  Control control_;
};

// Hides the points that have lost their room by retreating.
void hide_retreated(const PointList& list, Surface& surface, const std::vector<Vec>& unverified,
                    Solution& solution, std::vector<PlacedSet>& layers, Control control) {
  for (std::size_t i = 0; i < list.count(); ++i) {
    if (solution.status[i] != Status::crowded || solution.position[i] == unverified[i]) continue;
    solution.status[i] = Status::hidden;
    solution.position[i] = surface.homes()[i];
    const auto [layer, point] = list.locate(i);
    layers[layer].position[point] = list.layer(layer).home[point];
    layers[layer].distance[point] = 0;
    layers[layer].azimuth[point] = NAN;
  }
  surface.measure(solution, control);
}

}  // namespace

std::vector<PlacedSet> unproject_verified(const PointList& list, Surface& surface,
                                          const Constraints& constraints, Solution& solution,
                                          Control control) {
  std::vector<PlacedSet> layers;
  const std::vector<Vec> unverified = list.hides() ? solution.position : std::vector<Vec>();
  bool changed = false;
  for (std::size_t layer = 0; layer < list.layer_count(); ++layer) {
    LayerWriter writer(list, layer, surface, solution, control);
    changed |= writer.write_all(constraints);
    layers.push_back(std::move(writer.placed));
  }
  if (changed) surface.measure(solution, control);
  if (changed && list.hides()) hide_retreated(list, surface, unverified, solution, layers, control);

  for (std::size_t layer = 0; layer < list.layer_count(); ++layer) {
    PlacedSet& placed = layers[layer];
    const std::size_t first = list.first(layer);
    placed.gap.assign(solution.gap.begin() + first, solution.gap.begin() + list.first(layer + 1));
    placed.status.reserve(placed.gap.size());
    for (std::size_t i = 0; i < placed.gap.size(); ++i) {
      const Status status = solution.status[first + i];
      const bool moved = placed.position[i] != list.layer(layer).home[i];
      placed.status.push_back(status == Status::hidden ? status
                                                       : status_of(status == Status::crowded, moved));
    }
  }
  return layers;
}

}  // namespace spread::gis
