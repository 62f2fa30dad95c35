// The symbols that compete for room, and where each may stand.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/geometry/metric.hpp"
#include "solver/runtime/control.hpp"
#include "solver/solve.hpp"

namespace spread::hiding {

inline constexpr Index required_rank = 0;

struct Symbol {
  Vec home;

  std::optional<Vec> start;  // where a required symbol has room
  double radius = 0;
  double width = 0;              // a pair needs the mean of its two
  Index rank = 0;                // lower ranks are shown first
  Index stack = 0;               // the first symbol of the scene with the same disk and width
  Index id = 0;                  // in the caller's problem
  bool is_clear_at_home = true;  // of the obstacles
};

// For each symbol its position, or nothing if it is hidden.
using Places = std::vector<std::optional<Vec>>;

template <class M>
struct Scene {
  std::vector<Symbol> symbols;  // those of a stack are neighbours
  const Terrain* terrain = nullptr;
  double rounding = 0;  // the most that it can change a distance
  Control control;

  Index size() const { return static_cast<Index>(symbols.size()); }
  const Symbol& operator[](Index i) const { return symbols[i]; }

  void number_stacks() {
    for (Index i = 0; i < size(); ++i) {
      Symbol& symbol = symbols[i];
      const Symbol& before = symbols[i > 0 ? i - 1 : 0];
      const bool same = i > 0 && symbol.home == before.home && symbol.radius == before.radius &&
                        symbol.width == before.width;
      symbol.stack = same ? before.stack : i;
    }
  }
  // The members ascend.
  Scene part(std::span<const Index> members) const {
    Scene part{{}, terrain, rounding, control};
    part.symbols.reserve(members.size());
    for (const Index i : members) part.symbols.push_back(symbols[i]);
    part.number_stacks();
    return part;
  }

  // Slightly more than a distance, so that a position that is computed from it still has the distance.
  double padded(double distance) const { return distance * (1 + tolerance) + rounding; }

  // From the symbol's boundary and the obstacles. Beyond its width, any value from the width up.
  Clearance clearance(const Symbol& symbol, Vec at) const {
    if (terrain == nullptr) return {};
    Clearance nearest = terrain->boundary(symbol.id, at);
    if (terrain->has_obstacles()) {
      const double reach = 1.5 * symbol.width + 2 * rounding;
      Clearance obstacle = terrain->obstacle(at, reach);
      obstacle.distance = std::min(obstacle.distance, reach) - symbol.width / 2;
      if (obstacle.distance < nearest.distance) nearest = obstacle;
    }
    nearest.distance -= rounding;
    return nearest;
  }
  bool permits(const Symbol& symbol, Vec at) const {
    if (at == symbol.home) return symbol.is_clear_at_home;
    return M::within(at - symbol.home, symbol.radius * (1 - 1e-15)) && clearance(symbol, at).distance >= 0;
  }
  // A position in the symbol's disk near `at`, which rounding cannot take out of it.
  Vec into_disk(const Symbol& symbol, Vec at) const {
    const double radius = std::max(0.0, symbol.radius * (1 - 1e-14) - rounding);
    return M::within(at - symbol.home, radius) ? at : symbol.home + M::clamp(at - symbol.home, radius);
  }
};

}  // namespace spread::hiding
