#include "solver/hide/pack.hpp"

#include <deque>
#include <memory>

#include "solver/geometry/partition.hpp"
#include "solver/geometry/pool.hpp"
#include "solver/hide/free_room.hpp"
#include "solver/hide/lattice_room.hpp"
#include "solver/hide/squeeze.hpp"

namespace spread::hiding {
namespace {

// Within a rank, narrow symbols and small disks choose first, and each stack shows one symbol before any
// shows two. The rest is scrambled, since a sweep from one side would push every symbol towards the other.
template <class M>
std::vector<Index> order_of_choice(const Scene<M>& scene) {
  const auto band = [](double length, double factor) {
    return std::floor(std::log(length) / std::log(factor));
  };
  std::vector<std::tuple<Index, double, double, Index, std::uint64_t, Index>> keys;
  for (Index i = 0; i < scene.size(); ++i) {
    const Symbol& symbol = scene[i];
    keys.emplace_back(symbol.rank, band(symbol.width / scene[0].width * 1.05, like_widths),
                      band(symbol.radius, like_radii), i - symbol.stack, Random(i).next(), i);
    if (std::isnan(std::get<1>(keys.back()))) std::get<1>(keys.back()) = -infinity;
  }
  std::sort(keys.begin(), keys.end());
  std::vector<Index> order;
  order.reserve(keys.size());
  for (const auto& key : keys) order.push_back(std::get<5>(key));
  return order;
}

// The widest symbol of the most numerous band of like widths.
template <class M>
double common_width(const Scene<M>& scene) {
  std::vector<double> widths;
  for (const Symbol& symbol : scene.symbols) widths.push_back(symbol.width);
  std::sort(widths.begin(), widths.end());
  double common = 0;
  std::size_t most = 0;
  for (std::size_t low = 0, high = 0; high < widths.size(); ++high) {
    while (widths[low] * like_widths < widths[high] * (1 + 2 * window_margin)) ++low;
    if (high - low >= most) common = widths[high];
    most = std::max(most, high - low);
  }
  return common;
}

// The first has a site on the rim of a disk, as the best layouts of a stack have. The others lie at random.
template <class M>
Lattice lattice_for(const Scene<M>& scene, const Symbol& first, double width, int trial) {
  const Vec rim = first.home - Vec{first.radius, M::round ? 0 : first.radius};
  // Two have no margin for squeezing, since round numbers often fit exactly.
  if (trial == 1 || trial == 2) return {width + scene.rounding, trial == 1 ? rim : first.home};
  const double pitch = scene.padded(width) * (1 + window_margin);
  if (trial == 0) return {pitch, rim};
  Random random(trial);
  return {pitch, first.home + pitch * random.in_square(), M::round ? random.direction() : Vec{1, 0}};
}

// One attempt at a set of symbols that no others can reach.
template <class M>
class Packer {
 public:
  Packer(const Scene<M>& scene, const Lattice& lattice, double work, int trial)
      : scene_(scene), shown_(scene), lattice_(shown_, lattice), work_left_(work), trial_(trial) {}

  double work_left() const { return work_left_; }

  Places run(const std::vector<Index>& order) {
    std::vector<Index> waiting;
    for (std::size_t k = 0; k < order.size(); ++k) {
      const Index i = order[k];
      if (!lattice_.suits(i) || !to_lattice_.add(i)) waiting.push_back(i);
      if (k + 1 < order.size() && scene_[order[k + 1]].rank == scene_[i].rank) continue;
      std::erase_if(waiting, [&](Index symbol) { return to_free_.add(symbol); });
      squeeze_in(waiting);
      if (scene_[i].rank == required_rank)
        shown_.fall_back(waiting, [&](Index symbol) { return scene_[symbol].start; });
      waiting.clear();
    }
    return shown_.places();
  }

 private:
  struct Round {
    Round(Shown<M>& shown, std::size_t number, int trial)
        : room(shown, squeeze_rounds[std::min(number, squeeze_rounds.size() - 1)],
               number + most_squeeze_rounds * trial),
          paths(shown, room) {}
    double work() const { return room.work() + paths.work(); }
    Squeeze<M> room;
    Paths<M> paths;
  };

  bool has_work_left() const { return work_left_ > 0 && fruitless_ < fruitless_work; }

  // The widest holes first.
  void squeeze_in(std::vector<Index>& waiting) {
    for (std::size_t k = 0; k < most_squeeze_rounds && has_work_left() && !waiting.empty(); ++k) {
      Round& round = k < rounds_.size() ? rounds_[k] : rounds_.emplace_back(shown_, k, trial_);
      std::erase_if(waiting, [&](Index i) {
        const double before = round.work();
        round.room.allow(std::min(work_left_, fruitless_work - fruitless_));
        const bool is_shown = has_work_left() && round.paths.add(i);
        work_left_ -= round.work() - before;
        fruitless_ = is_shown ? 0 : fruitless_ + round.work() - before;
        return is_shown;
      });
    }
  }

  const Scene<M>& scene_;
  Shown<M> shown_;
  LatticeRoom<M> lattice_;
  Paths<M> to_lattice_{shown_, lattice_};
  FreeRoom<M> free_{shown_};
  Paths<M> to_free_{shown_, free_};
  std::deque<Round> rounds_;
  double work_left_;
  int trial_;
  double fruitless_ = 0;  // the work since the last symbol was squeezed in
};

// Symbols whose disks lead from one to the other, and the best attempt at them so far.
template <class M>
class Cluster {
 public:
  explicit Cluster(Scene<M> scene)
      : scene_(std::move(scene)), order_(order_of_choice(scene_)), width_(common_width(scene_)) {}

  // Returns the work that is left.
  double attempt(int trial, double work) {
    const Lattice lattice = lattice_for(scene_, scene_[order_[0]], width_, trial);
    Packer<M> packer(scene_, lattice, work, trial);
    Places places = packer.run(order_);
    std::vector<Index> hidden;
    for (const Index i : order_) {
      if (!places[i]) hidden.push_back(scene_[i].rank);
    }
    hidden.push_back(no_index);
    if (hidden > hidden_) {
      hidden_ = std::move(hidden);
      places_ = std::move(places);
      best_trial_ = trial;
    }
    return packer.work_left();
  }

  void improve(int trials, double work) {
    for (int trial = 1; trial <= trials && hidden() > 0; ++trial) attempt(trial, 0);
    if (hidden() > 0) work = attempt(best_trial_, work);
    // A small cluster can end up in any of many arrangements, few of them like a lattice.
    const bool is_small = size() - hidden() <= most_window_movers;
    for (int trial = 1; trial <= trials && hidden() > 0 && is_small && work > 0; ++trial)
      work = attempt(trials + trial, work);
  }

  std::size_t size() const { return scene_.size(); }
  std::size_t hidden() const { return hidden_.size() - 1; }
  const Places& places() const { return places_; }

 private:
  Scene<M> scene_;
  std::vector<Index> order_;
  double width_;
  Places places_;
  std::vector<Index> hidden_;  // their ranks, ascending, and then no_index: the greater list is the better
  int best_trial_ = 0;
};

template <class M>
Partition clusters_of(const Scene<M>& scene) {
  const auto disk = [&](Index i) {
    return BoxTree::Item{scene[i].home, scene[i].radius + scene[i].width / 2, i};
  };
  Pool<M> pool(BoxTree::over(scene.size(), disk, scene.control));
  return Partition(label_touching(pool, scene.control));
}

}  // namespace

template <class M>
Places pack(const Scene<M>& scene, double share) {
  const Partition members = clusters_of(scene);
  Places places(scene.size());
  const auto keep = [&](std::size_t k, const Cluster<M>& cluster) {
    for (std::size_t member = 0; member < cluster.size(); ++member)
      places[members[k][member]] = cluster.places()[member];
  };
  std::vector<std::unique_ptr<Cluster<M>>> unfinished(members.size());
  for_each_index(members.size(), members.size() / 256 + 1, [&](std::size_t k) {
    if (members[k].size() == 1 && scene[members[k][0]].is_clear_at_home) {
      places[members[k][0]] = scene[members[k][0]].home;
      return;
    }
    auto cluster = std::make_unique<Cluster<M>>(scene.part(members[k]));
    const bool is_large = cluster->size() > large_cluster;
    cluster->attempt(0, is_large ? large_cluster_work_per_symbol * cluster->size() : 0);
    keep(k, *cluster);
    if (cluster->hidden() > 0 && !is_large) unfinished[k] = std::move(cluster);
  });
  scene.control.report(0.3);

  // The layer's work goes where there is most to gain.
  const auto promise = [](const Cluster<M>& cluster) {
    return static_cast<double>(std::min(cluster.hidden(), cluster.size() - cluster.hidden())) + 1;
  };
  double symbols = 0;
  double promised = 0;
  for (const auto& cluster : unfinished) {
    symbols += cluster ? static_cast<double>(cluster->size()) : 0;
    promised += cluster ? promise(*cluster) : 0;
  }
  const double work = share * squeeze_work + squeeze_work_per_symbol * symbols;
  for_each_index(members.size(), members.size() / 256 + 1, [&](std::size_t k) {
    if (!unfinished[k]) return;
    Cluster<M>& cluster = *unfinished[k];
    cluster.improve(
        static_cast<int>(std::min<double>(share * lattice_trial_symbols / symbols, most_lattice_trials)),
        work * promise(cluster) / promised);
    keep(k, cluster);
  });
  return places;
}

template Places pack(const Scene<L2>&, double);
template Places pack(const Scene<Linf>&, double);

}  // namespace spread::hiding
