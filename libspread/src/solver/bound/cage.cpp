#include "solver/bound/cage.hpp"

#include "solver/geometry/summit.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

constexpr std::size_t first_look = 12;  // evaluations, which find most points to have room

class Cages {
 public:
  Cages(const Patch& patch, const std::vector<BoxTree::Item>& bars)
      : patch_(patch), bars_(bars, patch.control) {}

  // Appends the pinned points that prove the ceiling, some of them many times.
  Summit widest_hole(const Point& point, double enough, std::size_t evaluations,
                     std::vector<Index>* proof = nullptr) const {
    patch_.control.check();
    return find_summit(patch_.metric, point.radius, {enough, evaluations}, [&](Vec offset) {
      double room = enough;
      Index nearest = no_index;
      const Vec at = point.home + offset;
      bars_.search([&](BoxTree::Node node) { return patch_.metric.within(bars_.box(node).offset(at), room); },
                   [&](const BoxTree::Item& bar) {
                     const double distance = patch_.metric.norm(bar.at - point.home - offset);
                     if (distance < room) {
                       room = distance;
                       nearest = bar.id;
                     }
                     return false;
                   });
      if (proof != nullptr && nearest != no_index) proof->push_back(nearest);
      return room;
    });
  }

  Bound bound_for(Index caged, double distance, std::vector<Index> bars) const {
    std::sort(bars.begin(), bars.end());
    bars.erase(std::unique(bars.begin(), bars.end()), bars.end());
    double size = infinity;
    for (const Index bar : bars) size = std::min(size, mean_size(patch_.points[caged], patch_.points[bar]));
    bars.insert(bars.begin(), caged);
    return {distance, size > 0 ? distance / size : infinity, std::move(bars)};
  }

 private:
  const Patch& patch_;
  BoxTree bars_;
};

}  // namespace

Bound tightest_cage(const Patch& patch, const Partition& stacks, double to_beat) {
  const auto bars = collect<BoxTree::Item>(stacks.size(), light_chunk, [&](std::size_t k, auto& out) {
    const Point& point = patch.points[stacks[k][0]];
    if (point.pinned()) out.push_back({point.home, 0, stacks[k][0]});
  });
  if (bars.size() < 2) return {};
  const Cages cages(patch, bars);

  // Small disks first: they are the likeliest cages, and the cheapest to prove.
  using Suspect = std::tuple<double, double, Index>;
  std::vector<Suspect> suspects = collect<Suspect>(stacks.size(), 1024, [&](std::size_t k, auto& out) {
    const Point& point = patch.points[stacks[k][0]];
    if (point.pinned()) return;
    const double room = cages.widest_hole(point, to_beat, first_look).height;
    if (room < to_beat) out.emplace_back(point.radius, room, stacks[k][0]);
  });
  std::sort(suspects.begin(), suspects.end());

  Bound best;
  const std::size_t budget = tuning::cage_work + 2 * stacks.size();
  std::size_t spent = 0;
  for (const auto& [radius, room, i] : suspects) {
    if (spent >= budget) break;
    if (room >= to_beat) continue;
    std::vector<Index> proof;
    const Summit hole = cages.widest_hole(patch.points[i], to_beat, budget / 2, &proof);
    spent += hole.evaluations;
    // Heights are cut off at `to_beat`, so only a ceiling below it holds.
    const double distance = hole.ceiling * (1 + 1e-12);
    if (distance >= to_beat) continue;
    best.tighten(cages.bound_for(i, distance, std::move(proof)));
    to_beat = distance;
  }
  return best;
}

}  // namespace spread
