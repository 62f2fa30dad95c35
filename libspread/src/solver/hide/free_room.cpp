#include "solver/hide/free_room.hpp"

#include "solver/geometry/summit.hpp"
#include "solver/hide/tuning.hpp"

namespace spread::hiding {

template <class M>
std::optional<Vec> FreeRoom<M>::find(Index i, Index last_rank) {
  const Symbol& symbol = scene_[i];
  const auto counts = [&](Index other) { return scene_[other].rank <= last_rank; };
  if (symbol.is_clear_at_home && shown_.is_free(symbol.home, symbol.width, counts)) return symbol.home;
  best_.reset();
  best_travel_ = infinity;
  // Ring by ring, since the disk may hold far more symbols than lie between home and room.
  double done = -infinity;
  for (double range = symbol.width > 0 ? symbol.width : symbol.radius;
       done < std::min(symbol.radius, best_travel_); range *= 2) {
    scene_.control.check();
    if (2 * range > symbol.radius) range = symbol.radius;
    rims_.clear();
    shown_.search(symbol.home, range + symbol.width / 2, [&](Index other) {
      const Vec at = shown_.at(other);
      if (symbol.width >= enclosed_[other].width && at == enclosed_[other].at) return false;
      const double to_rim = M::norm(at - symbol.home) - symbol.width / 2 - shown_.half_width(other);
      if (to_rim > done && to_rim <= range && counts(other)) rims_.emplace_back(to_rim, other);
      return false;
    });
    std::sort(rims_.begin(), rims_.end());
    for (const auto& [to_rim, other] : rims_) {
      if (to_rim < best_travel_) search_rim(symbol, other, last_rank);
    }
    done = range;
  }
  return best_ || scene_.terrain == nullptr ? best_ : search_terrain(symbol, last_rank);
}

// The free positions on a rim end where other rims cross it.
template <class M>
void FreeRoom<M>::search_rim(const Symbol& symbol, Index other, Index last_rank) {
  const auto zone_of = [&](Index i) { return Zone{shown_.at(i), symbol.width / 2 + shown_.half_width(i)}; };
  const Zone own = zone_of(other);
  zones_.clear();
  shown_.search(own.centre, own.radius + symbol.width / 2, [&](Index i) {
    const Zone zone = zone_of(i);
    if (i != other && M::within(zone.centre - own.centre, zone.radius + own.radius) &&
        scene_[i].rank <= last_rank)
      zones_.push_back(zone);
    return false;
  });

  const double rim = scene_.padded(own.radius);
  bool is_open = offer(symbol, own.centre + M::to_rim(M::clamp(symbol.home - own.centre, rim), rim));
  for (const Zone& zone : zones_) {
    const double other_rim = scene_.padded(zone.radius);
    if constexpr (M::round) {
      if (const auto both = M::crossings(own.centre, rim, zone.centre, other_rim)) {
        for (const Vec at : *both) is_open |= offer(symbol, at);
      }
    } else {
      for (const Vec sign : {Vec{1, 1}, Vec{1, -1}, Vec{-1, 1}, Vec{-1, -1}}) {
        const Vec to_sides = M::clamp(zone.centre + other_rim * sign - own.centre, rim);
        is_open |= offer(symbol, own.centre + Vec{-rim * sign.x, to_sides.y});
        is_open |= offer(symbol, own.centre + Vec{rim * sign.x, to_sides.y});
        is_open |= offer(symbol, own.centre + Vec{to_sides.x, -rim * sign.y});
        is_open |= offer(symbol, own.centre + Vec{to_sides.x, rim * sign.y});
      }
    }
  }
  if constexpr (!M::round) {
    const Vec home = M::clamp(symbol.home - own.centre, rim);
    for (const Vec side : {Vec{rim, home.y}, Vec{-rim, home.y}, Vec{home.x, rim}, Vec{home.x, -rim}})
      is_open |= offer(symbol, own.centre + side);
  }
  if (!is_open) enclosed_[other] = {own.centre, symbol.width};
}

// Walls have no formula, so this closes in on the place with the most room to spare.
template <class M>
std::optional<Vec> FreeRoom<M>::search_terrain(const Symbol& symbol, Index last_rank) const {
  const auto spare_room = [&](Vec offset) {
    scene_.control.check();
    const Vec at = scene_.into_disk(symbol, symbol.home + offset);
    double spare = symbol.width / 2;
    shown_.search(at, symbol.width, [&](Index other) {
      if (scene_[other].rank <= last_rank)
        spare = std::min(spare, M::norm(at - shown_.at(other)) - symbol.width / 2 - shown_.half_width(other));
      return false;
    });
    if (spare < -deep_overlap * symbol.width) return spare;
    return std::min(spare, scene_.clearance(symbol, at).distance / (M::round ? 1 : std::numbers::sqrt2));
  };
  const Summit summit =
      find_summit({M::round}, symbol.radius, {0, most_terrain_probes, least_room * symbol.width}, spare_room);
  if (summit.height < 0) return std::nullopt;
  Vec offset = summit.offset;
  for (double step = 0.5; step > least_room; step /= 2) {
    if (spare_room((1 - step) * offset) >= 0) offset = (1 - step) * offset;
  }
  const Vec at = scene_.into_disk(symbol, symbol.home + offset);
  return scene_.permits(symbol, at) ? std::optional(at) : std::nullopt;
}

// Returns whether the position is free, permitted or not.
template <class M>
bool FreeRoom<M>::offer(const Symbol& symbol, Vec at) {
  if (!is_free(at)) return false;
  if (length(at - symbol.home) < best_travel_ && scene_.permits(symbol, at)) {
    best_ = at;
    best_travel_ = length(at - symbol.home);
  }
  return true;
}

template <class M>
bool FreeRoom<M>::is_free(Vec at) const {
  return std::none_of(zones_.begin(), zones_.end(), [&](const Zone& zone) {
    return M::within(zone.centre - at, zone.radius * (1 - tolerance / 4));
  });
}

template class FreeRoom<L2>;
template class FreeRoom<Linf>;

}  // namespace spread::hiding
