#include "solver/refine/crowded/near_misses.hpp"

#include "solver/geometry/pool.hpp"
#include "solver/patch/gaps.hpp"
#include "solver/patch/windows.hpp"

#include "solver/refine/search/maximise.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

// Pins each set of touching crowded points that is far short, or proved too tight. Returns the others.
std::vector<Index> pin_hopeless(Patch& held, double spacing) {
  const std::vector<double> room = gaps(held);
  std::vector<Index> crowded;
  std::vector<BoxTree::Item> symbols;
  for (Index i = 0; i < held.size(); ++i) {
    if (held.points[i].pinned() || reaches(room[i], spacing)) continue;
    symbols.push_back(
        {held.points[i].at, 0.5 * spacing * held.points[i].size, static_cast<Index>(crowded.size())});
    crowded.push_back(i);
  }
  Pool pool(BoxTree(symbols, held.control), held.metric);
  const Partition sets(label_touching(pool, held.control));
  return collect<Index>(sets.size(), 16, [&](std::size_t k, std::vector<Index>& hopeful) {
    std::vector<Index> members;
    double lack = 0;
    for (const Index i : sets[k]) {
      members.push_back(crowded[i]);
      lack += 1 - room[crowded[i]] / spacing;
    }
    const Patch set = held.extract(members);
    if (lack > tuning::hopeless_lack + tuning::hopeless_share * members.size() ||
        tight_spots(set, set.stacks())[0].spacing < spacing) {
      held.pin(members);
    } else {
      hopeful.insert(hopeful.end(), members.begin(), members.end());
    }
  });
}

}  // namespace

double shortfall(const Patch& patch, double spacing) {
  double sum = 0;
  for (const double room : gaps(patch)) sum += reaches(room, spacing) ? 0 : 1.1 - room / spacing;
  return sum;
}

void search_near_misses(Patch& group, double spacing, double work) {
  Patch held = group;
  const double symbol = spacing * group.typical_size();
  std::vector<Index> crowded = pin_hopeless(held, spacing);
  if (crowded.empty()) return;
  const double least = least_gap(group) * (1 - tolerance / 10);
  for (double symbols = tuning::near_miss_range; !crowded.empty() && work > 0;
       symbols *= tuning::near_miss_growth) {
    std::vector<Window> windows = windows_around(held, crowded, spacing, symbols * symbol, 2.5 * symbol);
    const Layout earlier = held.layout();
    std::erase_if(windows, [&](const Window& window) { return window.loose > tuning::largest_near_miss; });
    if (windows.empty()) break;
    double loose = 0;
    for (const Window& window : windows) loose += window.loose;
    const double for_each = std::clamp(tuning::near_miss_round * work / loose, tuning::near_miss_least_work,
                                       tuning::near_miss_most_work);
    work -= 30.0 * held.size() + sum_chunks(windows.size(), 1, [&](std::size_t k, std::size_t /*end*/) {
              Patch part = cut_out(held, windows[k]);
              if (windows[k].members.size() < held.size()) tether(part, tuning::near_miss_reach * symbol);
              const double before = shortfall(part, spacing);
              const Jam jam = maximise(part, {spacing, for_each * windows[k].loose});
              if (shortfall(part, spacing) < before) held.write_back(part, windows[k].members);
              return jam.work + 100.0 * part.size();
            });
    // A point may have slipped past its ring.
    if (least_gap(held) < least) {
      held.set_layout(earlier);
      break;
    }
    const std::size_t before = crowded.size();
    crowded = movers_below(held, spacing * (1 - tolerance));
    if (crowded.size() > tuning::near_miss_stall * before) break;
  }
  group.set_layout(held.layout());
}

}  // namespace spread
