#include "solver/hide/squeeze.hpp"

#include "solver/hide/window.hpp"

namespace spread::hiding {
namespace {

// The same for holes that lie close together.
std::uint64_t key_of(Vec at, double width) {
  const auto cell = [&](double coordinate) {
    return std::hash<double>()(std::floor(coordinate / (tried_hole_widths * width)));
  };
  return Random(cell(at.x)).next() ^ cell(at.y);
}

}  // namespace

template <class M>
std::optional<Vec> Squeeze<M>::find(Index i) {
  const Symbol& symbol = scene_[i];
  if (symbol.width == 0 || work_ > most_work_) return std::nullopt;
  std::optional<Vec> best;
  double least = round_.most_overlap;
  const int samples = symbol.radius < symbol.width / 4 ? 1 : hole_samples;
  for (int k = 0; k < samples; ++k) {
    // Most on the rim, since a crowd can only grow at its edge.
    const Vec way = k % 4 == 3 ? random_.in_disk() : 2 * random_.direction();
    Vec at = scene_.into_disk(symbol, symbol.home + symbol.radius * way);
    const double overlap = widen(symbol, at);
    if (overlap >= least || tried_.contains(key_of(at, symbol.width)) || !scene_.permits(symbol, at))
      continue;
    least = overlap;
    best = at;
  }
  return best;
}

// Moves towards the middle of the hole. Returns the sum of the squared overlaps there, in widths.
template <class M>
double Squeeze<M>::widen(const Symbol& symbol, Vec& at) {
  near_.clear();
  shown_.search(at, symbol.width, [&](Index other) {
    if (shown_.overlaps(at, 2 * symbol.width, other)) near_.push_back(other);
    return false;
  });
  for (int step = 0;; ++step) {
    work_ += 2 * static_cast<double>(near_.size()) + 4;
    double sum = 0;
    Vec push;
    for (const Index other : near_) {
      const Vec offset = at - shown_.at(other);
      const double distance = M::norm(offset);
      const double overlap = symbol.width / 2 + shown_.half_width(other) - distance;
      if (overlap <= 0) continue;
      // Two symbols that cannot part by as much between them never will.
      const bool is_hopeless = overlap > 2 * (symbol.radius + scene_[other].radius);
      sum += is_hopeless ? infinity : overlap * overlap;
      if (distance > 0) push += overlap * M::outward(offset, distance);
    }
    if (step == widening_steps) return sum / (symbol.width * symbol.width);
    at = scene_.into_disk(symbol, at + push);
  }
}

template <class M>
bool Squeeze<M>::enter(Index i, Vec at) {
  Window<M> window(shown_, i, at, round_.reach);
  const bool fits = window.relax();
  work_ += window.work();
  if (fits) {
    window.write_back(shown_);
  } else {
    tried_.insert(key_of(at, scene_[i].width));
  }
  return fits;
}

template class Squeeze<L2>;
template class Squeeze<Linf>;

}  // namespace spread::hiding
