#include "solver/refine/trade.hpp"

namespace spread {

template <class M>
void trade_for_slack(const Patch<M>& patch, Layout& at, double symbol) {
  // Steep, so that two small intrusions into the band along the rim are better than one large one.
  const double band = 0.5 * symbol;
  const auto cost = [&](const Point& point, Vec seat) {
    const double depth = std::max(M::norm(seat - point.home) - point.radius + band, 0.0);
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
  for (int pass = 0; pass < 6 && std::exchange(traded, false); ++pass) {
    for (std::size_t slot = 0; slot < seated.size(); ++slot) {
      const Point& point = patch.points[seated[slot]];
      const Vec here = seats.items()[slot].at;
      const double own = cost(point, here);
      if (own <= cost(point, point.home) + std::pow(band / 2, 4)) continue;
      patch.control.check();
      std::size_t best = slot;
      double best_gain = 0.01 * own;
      const double range = std::min(point.radius, 3 * symbol);
      seats.search_near(
          here + L2::clamp(point.home - here, range / 2), range, [&](const BoxTree::Item& seat) {
            const Point& other = patch.points[seated[seats.slot_of(seat)]];
            if (other.size > 1.1 * point.size || point.size > 1.1 * other.size) return false;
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
  for (std::size_t slot = 0; slot < seated.size(); ++slot) at[seated[slot]] = seats.items()[slot].at;
}

template void trade_for_slack(const Patch<L2>&, Layout&, double);
template void trade_for_slack(const Patch<Linf>&, Layout&, double);

}  // namespace spread
