// Room anywhere between the shown symbols: the free position nearest to home.
#pragma once

#include "solver/hide/paths.hpp"

namespace spread::hiding {

// Unless home is free, that position touches a shown symbol. This remembers which ones cannot be touched
// for their neighbours, so it can miss room that has opened since it was made.
template <class M>
class FreeRoom : public Room {
 public:
  explicit FreeRoom(Shown<M>& shown) : shown_(shown), scene_(shown.scene()), enclosed_(scene_.size()) {}

  std::optional<Vec> find(Index symbol) override { return find(symbol, no_index); }
  // As if the symbols after this rank were hidden. From one call to the next, the rank must not fall.
  std::optional<Vec> find(Index symbol, Index last_rank);
  bool enter(Index symbol, Vec at) override { return shown_.put_if_free(symbol, at); }

 private:
  // Where the centre of the symbol that seeks room cannot be.
  struct Zone {
    Vec centre;
    double radius;
  };
  struct Enclosed {
    Vec at;
    double width = infinity;  // no symbol from this width up can touch it
  };

  void search_rim(const Symbol& symbol, Index other, Index last_rank);
  std::optional<Vec> search_terrain(const Symbol& symbol, Index last_rank) const;
  bool offer(const Symbol& symbol, Vec at);
  bool is_free(Vec at) const;

  Shown<M>& shown_;
  const Scene<M>& scene_;
  std::vector<Enclosed> enclosed_;
  std::vector<std::pair<double, Index>> rims_;
  std::vector<Zone> zones_;
  std::optional<Vec> best_;
  double best_travel_ = infinity;
};

}  // namespace spread::hiding
