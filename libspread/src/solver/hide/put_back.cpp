#include "solver/hide/put_back.hpp"

#include <numeric>
#include <utility>

#include "solver/hide/free_room.hpp"

namespace spread::hiding {
namespace {

template <class M>
class Restorer {
 public:
  explicit Restorer(Shown<M>& shown) : shown_(shown), scene_(shown.scene()), by_rank_(scene_.size()) {
    std::iota(by_rank_.begin(), by_rank_.end(), 0);
    std::stable_sort(by_rank_.begin(), by_rank_.end(),
                     [&](Index a, Index b) { return scene_[a].rank < scene_[b].rank; });
  }

  // Only a symbol that gives way opens new room. That ends, since an earlier rank gains each time.
  void run() {
    do {
      send_strays_home();
    } while (show_hidden());
  }

 private:
  void send_strays_home() {
    for (bool again = true; std::exchange(again, false);) {
      scene_.control.check();
      for (Index i = 0; i < scene_.size(); ++i) {
        if (shown_.has(i) && shown_.at(i) != scene_[i].home && scene_[i].is_clear_at_home)
          again |= shown_.put_if_free(i, scene_[i].home);
      }
    }
  }

  // Returns whether any symbol gave way.
  bool show_hidden() {
    FreeRoom<M> among_all(shown_);
    FreeRoom<M> among_equals(shown_);
    const Index last_rank = scene_[by_rank_.back()].rank;
    std::vector<bool> is_full(scene_.size());
    bool gave_way = false;
    for (const Index i : by_rank_) {
      const Symbol& symbol = scene_[i];
      if (shown_.has(i) || is_full[symbol.stack]) continue;
      std::optional<Vec> at = among_equals.find(i, symbol.rank);
      is_full[symbol.stack] = !at;
      if (!at) continue;
      if (symbol.rank < last_rank) at = among_all.find(i).value_or(*at);
      for (const Index other : shown_.overlapping(*at, symbol.width)) {
        shown_.remove(other);
        gave_way = true;
      }
      shown_.put(i, *at);
    }
    return gave_way;
  }

  Shown<M>& shown_;
  const Scene<M>& scene_;
  std::vector<Index> by_rank_;
};

}  // namespace

template <class M>
void put_back(Shown<M>& shown) {
  if (shown.scene().size() > 0) Restorer<M>(shown).run();
}

template void put_back(Shown<L2>&);
template void put_back(Shown<Linf>&);

}  // namespace spread::hiding
