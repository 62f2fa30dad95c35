#include "solver/lattice/matching.hpp"

#include "solver/geometry/pool.hpp"

namespace spread {
namespace {

// Hopcroft and Karp's phases, with equal disks as one node. Only matched sites are in the layers: a path
// ends as soon as one of its disks holds a free site.
template <class M>
class Matcher {
 public:
  Matcher(const std::vector<Demand>& demands, TakenSites taken, const Ground& ground, Control control)
      : demands_(demands),
        ground_(ground),
        control_(control),
        taken_(std::move(taken)),
        free_(demands, ground, taken_),
        full_(demands.size()),
        missing_(demands.size()) {}

  Matching complete(const Matching& earlier, Phases phases) {
    for (Index demand = 0; demand < demands_.size(); ++demand) missing_[demand] = demands_[demand].count;
    for (std::size_t k = 0; k < earlier.site.size(); ++k) keep_if_possible(earlier.owner[k], earlier.site[k]);
    for (Index demand = 0; demand < demands_.size(); ++demand) {
      while (missing_[demand] > 0 && take_free_site(demand)) --missing_[demand];
      if (missing_[demand] > 0) short_.push_back(demand);
    }
    if (short_.empty()) return std::move(matching_);
    for (std::size_t phase = 0; phase < phases.most && !short_.empty(); ++phase) {
      build_layers();
      if ((phases.stop_at_proof && lacks_sites()) || !augment_all(phases.least_gain)) break;
    }
    for (Index demand = 0; demand < demands_.size() && !short_.empty(); ++demand) {
      if (depth_[demand] != no_index) matching_.hall_set.push_back(demand);
    }
    return std::move(matching_);
  }

 private:
  void give(Index demand, Site site) {
    taken_.take(site);
    matching_.site.push_back(position<M>(site));
    matching_.owner.push_back(demand);
  }

  void keep_if_possible(Index demand, Vec at) {
    const Site site = site_below<M>(at + 0.5 * position<M>({1, 1}));
    if (!M::within(at - demands_[demand].centre, demands_[demand].radius) ||
        taken_.free_around(site).first != site.column || (ground_ && ground_(demand, at) < 0))
      return;
    give(demand, site);
    --missing_[demand];
  }

  bool take_free_site(Index demand) {
    control_.check();
    // A matched site is never freed, so a disk that is full stays full.
    const std::optional<Site> site = full_[demand] ? std::nullopt : free_.nearest(demand);
    if (!site) {
      full_[demand] = true;
      return false;
    }
    give(demand, *site);
    return true;
  }

  template <class Took>
  bool take_from(Pool<M>& pool, Index demand, const Took& took) {
    control_.check();
    const auto permitted = [&](Index site) { return !ground_ || ground_(demand, matching_.site[site]) >= 0; };
    return pool.take(demands_[demand].centre, demands_[demand].radius, permitted, took);
  }

  // Breadth first from the disks with no site. Layer k has the sites that lead from depth k to k + 1.
  void build_layers() {
    const auto matched = [&](Index site) { return BoxTree::Item{matching_.site[site], 0, site}; };
    Pool<M> unvisited(BoxTree::over(matching_.site.size(), matched, control_));

    depth_.assign(demands_.size(), no_index);
    layers_.clear();
    std::vector<Index> frontier = short_;
    for (const Index demand : frontier) depth_[demand] = 0;
    for (Index depth = 1; !frontier.empty(); ++depth) {
      std::vector<Index> next;
      std::vector<BoxTree::Item> layer;
      for (const Index demand : frontier) {
        take_from(unvisited, demand, [&](const BoxTree::Item& site) {
          const Index owner = matching_.owner[site.id];
          if (depth_[owner] == no_index) {
            depth_[owner] = depth;
            next.push_back(owner);
          }
          if (depth_[owner] == depth) layer.push_back(site);
          return false;
        });
      }
      layers_.emplace_back(BoxTree(layer, control_));
      frontier = std::move(next);
    }
  }

  // Whether the disks in the layers hold fewer free sites between them than are missing.
  bool lacks_sites() {
    std::int64_t missing = 0;
    for (const Index demand : short_) missing += missing_[demand];
    TakenSites counted = taken_;
    FreeSites<M> uncounted(demands_, ground_, counted);
    for (Index demand = 0; demand < demands_.size(); ++demand) {
      if (depth_[demand] == no_index || full_[demand]) continue;
      control_.check();
      while (const std::optional<Site> site = uncounted.nearest(demand)) {
        if (--missing == 0) return false;
        counted.take(*site);
      }
    }
    return true;
  }

  // Depth first through the layers. Each site is tried once in a phase.
  bool augment(Index root) {
    std::vector<Index> path;  // sites, each wanted by the owner of the one before
    for (;;) {
      const Index demand = path.empty() ? root : matching_.owner[path.back()];
      if (take_free_site(demand)) break;
      const auto extend = [&](const BoxTree::Item& site) {
        path.push_back(site.id);
        return true;
      };
      if (!dead_end_[demand] && take_from(layers_[path.size()], demand, extend)) continue;
      dead_end_[demand] = true;
      if (path.empty()) return false;
      path.pop_back();
    }
    Index taker = root;
    for (const Index site : path) std::swap(taker, matching_.owner[site]);
    return true;
  }

  // Returns whether another phase is worth while.
  bool augment_all(double least_gain) {
    dead_end_.assign(demands_.size(), false);
    const std::size_t before = matching_.site.size();
    std::size_t left = 0;
    for (const Index demand : short_) {
      while (missing_[demand] > 0 && augment(demand)) --missing_[demand];
      left += missing_[demand];
    }
    std::erase_if(short_, [&](Index demand) { return missing_[demand] == 0; });
    return matching_.site.size() - before > least_gain * left;
  }

  const std::vector<Demand>& demands_;
  const Ground& ground_;
  Control control_;
  TakenSites taken_;
  FreeSites<M> free_;
  std::vector<bool> full_;
  std::vector<Index> missing_;
  std::vector<Index> short_;
  std::vector<Index> depth_;
  std::vector<bool> dead_end_;
  std::vector<Pool<M>> layers_;
  Matching matching_;
};

}  // namespace

template <class M>
Matching match(const std::vector<Demand>& demands, TakenSites taken, const Ground& ground, Phases phases,
               Control control, const Matching& earlier) {
  return Matcher<M>(demands, std::move(taken), ground, control).complete(earlier, phases);
}

template Matching match<L2>(const std::vector<Demand>&, TakenSites, const Ground&, Phases, Control,
                            const Matching&);
template Matching match<Linf>(const std::vector<Demand>&, TakenSites, const Ground&, Phases, Control,
                              const Matching&);

}  // namespace spread
