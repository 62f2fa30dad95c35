#include "solver/hide/window.hpp"

#include <utility>

#include "solver/hide/tuning.hpp"
#include "solver/refine/relax/lbfgs.hpp"

namespace spread::hiding {

template <class M>
Window<M>::Window(const Shown<M>& shown, Index newcomer, Vec at, double reach)
    : shown_(shown), scene_(shown.scene()), origin_(at), unit_(scene_[newcomer].width) {
  for (const Index other : shown.overlapping(at, unit_)) unit_ = std::max(unit_, scene_[other].width);
  std::vector<std::pair<double, Index>> near{{-infinity, newcomer}};
  const double range = (reach + window_frame) * unit_;
  shown.search(at, range, [&](Index other) {
    const double gap = length(shown.at(other) - at) - shown.half_width(other);
    if (gap < range) near.emplace_back(gap, other);
    return false;
  });
  std::sort(near.begin(), near.end());
  near.resize(std::min(near.size(), 2 * most_window_movers));
  for (const auto& [gap, i] : near) {
    const Symbol& symbol = scene_[i];
    members_.push_back(
        {i, (1 / unit_) * (symbol.home - at), symbol.radius / unit_, symbol.width / 2 / unit_});
    all_.push_back(i == newcomer ? Vec{} : (1 / unit_) * (shown.at(i) - at));
    if (gap < reach * unit_ && at_.size() < most_window_movers) at_.push_back(all_.back());
  }
  forces_.resize(all_.size());
}

template <class M>
void Window<M>::list_pairs(const std::vector<Vec>& at) {
  listed_at_ = at;
  pairs_.clear();
  for (Index a = 0; a < at.size(); ++a) {
    for (Index b = a + 1; b < all_.size(); ++b) {
      const double need = (members_[a].half_width + members_[b].half_width) * (1 + window_margin);
      if (M::within(all_[a] - all_[b], need + window_skin)) pairs_.push_back({a, b, need});
    }
  }
  work_ += 0.2 * static_cast<double>(at.size() * all_.size());
}

template <class M>
Vec Window<M>::beyond_terrain(Member& member, Vec at) const {
  if (square(at - member.clear_centre) < member.clear_radius * member.clear_radius) return {};
  const Clearance wall = scene_.clearance(scene_[member.symbol], origin_ + unit_ * at);
  const double distance = wall.distance / unit_ - window_margin;
  member.clear_centre = at;
  member.clear_radius = std::max(distance, 0.0);
  return std::clamp(distance, -1.0, 0.0) * wall.away;
}

// The sum of the squared overlaps, with each other and with the limits.
template <class M>
double Window<M>::energy(const std::vector<Vec>& at, std::vector<Vec>& gradient) {
  std::copy(at.begin(), at.end(), all_.begin());
  double drift = listed_at_.empty() ? infinity : 0;
  for (Index k = 0; k < listed_at_.size(); ++k) drift = std::max(drift, square(at[k] - listed_at_[k]));
  if (drift > window_skin * window_skin / 2) list_pairs(at);
  work_ += static_cast<double>(pairs_.size() + 4 * at.size());

  double sum = 0;
  double worst = 0;
  for (Index k = 0; k < at.size(); ++k) {
    Member& member = members_[k];
    const Vec travel = at[k] - member.home;
    Vec beyond = travel - M::clamp(travel, member.radius);
    if (scene_.terrain != nullptr && member.radius > 0) beyond += beyond_terrain(member, at[k]);
    sum += square(beyond);
    worst = std::max(worst, 4 * square(beyond));
    forces_[k] = 2 * beyond;
  }
  for (const Pair& pair : pairs_) {
    const Vec offset = all_[pair.a] - all_[pair.b];
    const double distance = std::max(M::norm(offset), 1e-12);
    const double signed_overlap = pair.need - distance;
    const double overlap = 0.5 * (signed_overlap + std::abs(signed_overlap));
    const Vec force = 2 * overlap * M::outward(offset, distance);
    sum += overlap * overlap;
    worst = std::max(worst, overlap * overlap);
    forces_[pair.a] -= force;
    forces_[pair.b] += force;
  }
  std::copy_n(forces_.begin(), at.size(), gradient.begin());
  worst_ = std::sqrt(worst);
  return sum;
}

// A symbol at the rim of its disk changes places with one that has slack, where both are then deeper inside.
template <class M>
void Window<M>::trade_places() {
  const auto depth = [&](const Member& member, Index place) {
    return member.radius - M::norm(all_[place] - member.home);
  };
  for (Index a = 0; a < at_.size(); ++a) {
    double least = depth(members_[a], a);
    if (least > trading_depth) continue;
    work_ += static_cast<double>(at_.size());
    Index partner = a;
    for (Index b = 0; b < at_.size(); ++b) {
      if (std::abs(members_[b].half_width - members_[a].half_width) > trading_widths) continue;
      const double traded = std::min(depth(members_[a], b), depth(members_[b], a));
      if (traded <= least + 1e-3) continue;
      least = traded;
      partner = b;
    }
    std::swap(members_[a], members_[partner]);
  }
}

template <class M>
bool Window<M>::relax() {
  double now = 0;
  const auto evaluate = [&](const std::vector<Vec>& at, std::vector<Vec>& gradient) {
    return now = energy(at, gradient);
  };
  trade_places();
  Lbfgs descent(at_, evaluate, longest_window_step);
  double earlier = now;
  for (int step = 1; step < most_window_steps; ++step) {
    if (worst_ < window_margin && holds()) return true;
    if (!descent.step()) break;
    if (step % patience_steps == 0 && now > patience * std::exchange(earlier, now)) break;
  }
  return false;
}

template <class M>
Vec Window<M>::position(Index member) const {
  return scene_.into_disk(scene_[members_[member].symbol], origin_ + unit_ * at_[member]);
}

// Measured in the caller's coordinates, and against all symbols.
template <class M>
bool Window<M>::holds() const {
  std::vector<Vec> placed;
  std::vector<Index> movers;
  for (Index k = 0; k < at_.size(); ++k) {
    placed.push_back(position(k));
    movers.push_back(members_[k].symbol);
  }
  for (const Pair& pair : pairs_) {
    const Index b = members_[pair.b].symbol;
    const double need = (scene_[movers[pair.a]].width + scene_[b].width) / 2;
    if (M::norm(placed[pair.a] - (pair.b < at_.size() ? placed[pair.b] : shown_.at(b))) < need) return false;
  }
  for (Index a = 0; a < at_.size(); ++a) {
    const Symbol& symbol = scene_[movers[a]];
    const auto stands_still = [&](Index i) {
      return std::find(movers.begin(), movers.end(), i) == movers.end();
    };
    if (!scene_.permits(symbol, placed[a]) || !shown_.is_free(placed[a], symbol.width, stands_still))
      return false;
    for (Index b = 0; b < a; ++b) {
      const double need = (symbol.width + scene_[movers[b]].width) / 2;
      if (need > 0 && M::within(placed[a] - placed[b], need * (1 - tolerance / 2))) return false;
    }
  }
  return true;
}

template <class M>
void Window<M>::write_back(Shown<M>& shown) const {
  for (Index k = 0; k < at_.size(); ++k) shown.put(members_[k].symbol, position(k));
}

template class Window<L2>;
template class Window<Linf>;

}  // namespace spread::hiding
