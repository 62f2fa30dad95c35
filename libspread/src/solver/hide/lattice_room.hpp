// Room on the free sites of a lattice, where symbols of one width lie closest.
#pragma once

#include "solver/hide/paths.hpp"
#include "solver/hide/tuning.hpp"
#include "solver/lattice/free_sites.hpp"

namespace spread::hiding {

template <class M>
class LatticeRoom : public Room {
 public:
  LatticeRoom(Shown<M>& shown, const Lattice& lattice) : shown_(shown), lattice_(lattice) {
    const Scene<M>& scene = shown.scene();
    for (const Symbol& symbol : scene.symbols)
      disks_.push_back({lattice.to_units(symbol.home),
                        (symbol.radius + 4 * scene.rounding) / lattice.pitch + tolerance / 8});
    if (scene.terrain == nullptr) return;
    ground_ = [this, &scene](Index symbol, Vec site) {
      scene.control.check();
      return scene.clearance(scene[symbol], lattice_.from_units(site)).distance / lattice_.pitch;
    };
  }

  // Narrower symbols would waste a site, and so would one whose disk is lost between the doubles.
  bool suits(Index i) const {
    const double width = shown_.scene()[i].width;
    return width <= lattice_.pitch && width * like_widths >= lattice_.pitch &&
           length(disks_[i].centre) < 1e15;
  }

  std::optional<Vec> find(Index i) override {
    if (!suits(i)) return std::nullopt;
    const Scene<M>& scene = shown_.scene();
    // A site is struck off when it is first found covered.
    while (const std::optional<Site> site = free_.nearest(scene[i].stack)) {
      const Vec at = scene.into_disk(scene[i], lattice_.from_units(position<M>(*site)));
      taken_.take(*site);
      if (shown_.is_free(at, scene[i].width) && scene.permits(scene[i], at)) return at;
    }
    return std::nullopt;
  }

  bool enter(Index i, Vec at) override { return shown_.put_if_free(i, at); }

 private:
  Shown<M>& shown_;
  Lattice lattice_;
  std::vector<Demand> disks_;
  Ground ground_;
  TakenSites taken_;
  FreeSites<M> free_{disks_, ground_, taken_};
};

}  // namespace spread::hiding
