#include "solver/hide/shorten.hpp"

#include "solver/geometry/partition.hpp"
#include "solver/geometry/pool.hpp"
#include "solver/hide/subset.hpp"
#include "solver/hide/tuning.hpp"

namespace spread::hiding {
namespace {

// Symbols whose ways from home come near each other.
template <class M>
Partition crowds_of(const Shown<M>& shown) {
  const Scene<M>& scene = shown.scene();
  const auto way = [&](Index i) {
    const Vec from = scene[i].home;
    const Vec step = shown.has(i) ? shown.at(i) - from : Vec{};
    return BoxTree::Item{from + 0.5 * step, (M::norm(step) + (1 + crowd_gap) * scene[i].width) / 2, i};
  };
  Pool<M> pool(BoxTree::over(scene.size(), way, scene.control));
  return Partition(label_touching(pool, scene.control));
}

// Takes the new positions, except where they leave a symbol crowded.
template <class M>
void adopt(Shown<M>& shown, const std::vector<Index>& symbols, const Solution& solution) {
  const Scene<M>& scene = shown.scene();
  const Places before = shown.places();
  for (const Index i : symbols) shown.remove(i);
  std::vector<Index> refused;
  for (Index k = 0; k < symbols.size(); ++k) {
    const Vec at = solution.position[k];
    const bool is_sound = solution.status[k] != Status::crowded || scene.permits(scene[symbols[k]], at);
    if (!is_sound || !shown.put_if_free(symbols[k], at)) refused.push_back(symbols[k]);
  }
  shown.fall_back(std::move(refused), [&](Index i) { return before[i]; });
}

template <class M>
void solve_some(Shown<M>& shown, std::vector<Index> symbols, bool goes_on, const Problem& problem,
                const Options& options, Control control) {
  if (symbols.empty()) return;
  std::sort(symbols.begin(), symbols.end());
  std::vector<Index> ids;
  ids.reserve(symbols.size());
  for (const Index i : symbols) ids.push_back(shown.scene()[i].id);
  Subset subset(problem, std::move(ids));
  if (goes_on) {
    for (const Index i : symbols) subset.problem.start.push_back(shown.at(i));
  }
  adopt(shown, symbols, solve(subset.problem, options, control));
}

}  // namespace

template <class M>
void shorten_moves(Shown<M>& shown, const Problem& problem, const Options& options, Control control) {
  const Partition crowds = crowds_of(shown);
  std::vector<Index> loose;
  std::vector<Index> tight;
  for (std::size_t k = 0; k < crowds.size(); ++k) {
    const auto is_shown = [&](Index i) { return shown.has(i); };
    if (std::all_of(crowds[k].begin(), crowds[k].end(), is_shown)) {
      loose.insert(loose.end(), crowds[k].begin(), crowds[k].end());
    } else {
      std::copy_if(crowds[k].begin(), crowds[k].end(), std::back_inserter(tight), is_shown);
    }
  }
  const double share = static_cast<double>(tight.size()) / shown.scene().size();
  solve_some(shown, tight, true, problem, options, control.part(0, share));
  solve_some(shown, loose, false, problem, options, control.part(share, 1));
}

template void shorten_moves(Shown<L2>&, const Problem&, const Options&, Control);
template void shorten_moves(Shown<Linf>&, const Problem&, const Options&, Control);

}  // namespace spread::hiding
