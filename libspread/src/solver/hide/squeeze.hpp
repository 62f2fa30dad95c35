// Room in a hole that is too small, by pushing the symbols around it aside.
#pragma once

#include <unordered_set>

#include "solver/geometry/random.hpp"
#include "solver/hide/paths.hpp"
#include "solver/hide/tuning.hpp"

namespace spread::hiding {

template <class M>
class Squeeze : public Room {
 public:
  Squeeze(Shown<M>& shown, SqueezeRound round, std::uint64_t seed)
      : shown_(shown), scene_(shown.scene()), round_(round), random_(seed) {}

  // The widest of a few holes that have not been tried.
  std::optional<Vec> find(Index symbol) override;
  bool enter(Index symbol, Vec at) override;
  // In pairs evaluated.
  double work() const { return work_; }
  // After this much more, it finds nothing.
  void allow(double work) { most_work_ = work_ + work; }

 private:
  double widen(const Symbol& symbol, Vec& at);

  Shown<M>& shown_;
  const Scene<M>& scene_;
  SqueezeRound round_;
  Random random_;
  std::unordered_set<std::uint64_t> tried_;
  std::vector<Index> near_;
  double work_ = 0;
  double most_work_ = 0;
};

}  // namespace spread::hiding
