#include "solver/refine/search/slack_swaps.hpp"

#include "solver/tuning/tuning.hpp"

namespace spread {

std::vector<Index> swap_for_slack(const Patch& patch, Layout& at, const std::vector<double>& spacing) {
  const double size = patch.typical_size();
  // Steep, so that two small intrusions into the band along the rim are better than one large one.
  double band = 0;
  const auto cost = [&](const Point& point, Vec seat) {
    const double depth = std::max(patch.metric.norm(seat - point.home) - point.radius + band, 0.0);
    return depth * depth * depth * depth;
  };
  std::vector<BoxTree::Item> items;
  for (Index i = 0; i < patch.size(); ++i) {
    if (!patch.points[i].pinned()) items.push_back({at[i], 0, i});
  }
  const BoxTree seats(items, patch.control);
  std::vector<Index> seated;
  for (const auto& seat : seats.items()) seated.push_back(seat.id);

  bool traded = true;
  for (int pass = 0; pass < tuning::slack_passes && std::exchange(traded, false); ++pass) {
    for (std::size_t slot = 0; slot < seated.size(); ++slot) {
      const Point& point = patch.points[seated[slot]];
      const Vec here = seats.items()[slot].at;
      const double symbol = size * spacing[seats.items()[slot].id];
      band = 0.5 * symbol;
      const double own = cost(point, here);
      if (own <= cost(point, point.home) + band * band * band * band / 16) continue;
      patch.control.check();
      std::size_t best = slot;
      double best_gain = 0.01 * own;
      const double range = std::min(point.radius, tuning::slack_range * symbol);
      seats.search_near(
          here + L2::clamp(point.home - here, range / 2), range, [&](const BoxTree::Item& seat) {
            const Point& other = patch.points[seated[seats.slot_of(seat)]];
            if (other.size > tuning::alike * point.size || point.size > tuning::alike * other.size)
              return false;
            const double gain = own + cost(other, seat.at) - cost(point, seat.at) - cost(other, here);
            if (gain > best_gain && patch.on_ground(point, seat.at) && patch.on_ground(other, here)) {
              best_gain = gain;
              best = seats.slot_of(seat);
            }
            return false;
          });
      std::swap(seated[slot], seated[best]);
      traded = traded || best != slot;
    }
  }
  std::vector<Index> seat_of(patch.size());
  std::iota(seat_of.begin(), seat_of.end(), 0);
  for (std::size_t slot = 0; slot < seated.size(); ++slot) {
    at[seated[slot]] = seats.items()[slot].at;
    seat_of[seated[slot]] = seats.items()[slot].id;
  }
  return seat_of;
}

}  // namespace spread
