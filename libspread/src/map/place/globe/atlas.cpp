#include "map/place/globe/atlas.hpp"

#include <atomic>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "map/place/globe/cutting.hpp"
#include "solver/runtime/parallel.hpp"

namespace spread::gis {

namespace {

bool is_cheaper_to_repair(std::size_t a, std::size_t b) {
  return std::max(a, b) > std::max(large_sheet, large_sheet_ratio * std::min(a, b));
}

}  // namespace

Atlas::Atlas(World& world, const Survey& before, Control control) : world_(world), before_(before) {
  double usual_size = 0;
  for (Index i = 0; i < world.count(); ++i)
    usual_size += world.size_of(i) / static_cast<double>(world.count());
  const bool is_bounded = world.options.spacing > 0 || world.options.ceiling < infinity;
  const double need = is_bounded ? world.target * usual_size : std::min(world.target, most_guessed_need);
  for (Points& points : cut_into_sheets(world, gap_spacings * need, control)) {
    control.check();
    sheets_.push_back(entry_for(std::move(points)));
  }
  number_sheets();
}

Atlas::Entry Atlas::entry_for(Points points) const {
  const Cap cap = cap_around(world_.home, points);
  Entry entry{std::move(points), cap};
  for (const Index i : entry.points) {
    if (world_.can_move(i)) entry.room_before = std::min(entry.room_before, before_.tightest[i].room);
    entry.short_before += before_.is_short(world_, i) ? 1 : 0;
  }
  return entry;
}

// The busiest come first: they are the likeliest to hold the others to a low target.
void Atlas::number_sheets() {
  std::stable_sort(sheets_.begin(), sheets_.end(),
                   [](const Entry& a, const Entry& b) { return a.short_before > b.short_before; });
  sheet_of_.resize(world_.count());
  for (Index k = 0; k < sheets_.size(); ++k) {
    for (const Index i : sheets_[k].points) sheet_of_[i] = k;
  }
}

bool Atlas::needs_solving(const Entry& entry) const {
  if (entry.solved_for == 0) return entry.room_before < world_.target || world_.has_obstacles();
  // It was spread further than the tightest sheet has since turned out to allow.
  return world_.options.method == Method::refined &&
         std::min(entry.solved_for, entry.outcome.reached) > needless_spacing * world_.target;
}

void Atlas::solve(Entry& entry, Control control) {
  Outcome outcome = solve_sheet(world_, entry.points, control);
  const bool is_again = std::exchange(entry.solved_for, world_.target) > 0;
  if (is_again && outcome.reached < enough * world_.target) return;
  for (std::size_t k = 0; k < entry.points.size(); ++k)
    world_.position[entry.points[k]] = outcome.position[k];
  outcome.position = std::vector<Vec3>();
  entry.outcome = std::move(outcome);
}

void Atlas::solve(Control control) {
  const bool lowers_target = world_.options.spacing == 0 && world_.options.method != Method::centers;
  std::atomic<std::size_t> done = 0;
  const auto share = [&](std::size_t count) {
    return std::min(1.0, static_cast<double>(count) / static_cast<double>(world_.count()));
  };
  const auto solve_range = [&](std::size_t begin, std::size_t end) {
    for_each_index(end - begin, 1, [&](std::size_t k) {
      Entry& entry = sheets_[begin + k];
      if (needs_solving(entry)) solve(entry, control.part(share(done), share(done + entry.points.size())));
      control.report(share(done += entry.points.size()));
    });
  };
  // The target changes only between batches, so that the result does not depend on the threads.
  for (std::size_t begin = 0; lowers_target && begin < sheets_.size(); begin = 2 * begin + 1) {
    const std::size_t end = std::min(2 * begin + 1, sheets_.size());
    solve_range(begin, end);
    for (std::size_t k = begin; k < end; ++k) {
      if (sheets_[k].outcome.reached > 0) world_.target = std::min(world_.target, sheets_[k].outcome.reached);
    }
  }
  solve_range(0, sheets_.size());
}

bool Atlas::join(const Survey& now) {
  boost::disjoint_sets_with_storage<> sets(sheets_.size());
  std::vector<Cap> caps(sheets_.size());
  std::transform(sheets_.begin(), sheets_.end(), caps.begin(), [](const Entry& entry) { return entry.cap; });
  bool joined = false;
  for (Index i = 0; i < world_.count(); ++i) {
    if (!now.is_short(world_, i)) continue;
    const std::size_t own = sheet_of_[i];
    const std::size_t other = sheet_of_[now.tightest[i].point];
    const std::size_t a = sets.find_set(own);
    const std::size_t b = sets.find_set(other);
    if (a == b || is_cheaper_to_repair(sheets_[own].points.size(), sheets_[other].points.size())) continue;
    const Cap both = cap_around(caps[a], caps[b]);
    if (both.angle > widest_sheet) continue;
    sets.link(a, b);
    caps[a] = caps[b] = both;
    joined = true;
  }
  if (!joined) return false;

  std::map<std::size_t, std::vector<Entry>> families;
  for (std::size_t k = 0; k < sheets_.size(); ++k)
    families[sets.find_set(k)].push_back(std::move(sheets_[k]));
  sheets_.clear();
  for (auto& [root, family] : families) {
    if (family.size() == 1) {
      sheets_.push_back(std::move(family.front()));
      continue;
    }
    Points points;
    for (const Entry& entry : family) points.insert(points.end(), entry.points.begin(), entry.points.end());
    std::sort(points.begin(), points.end());
    for (const Index i : points) world_.position[i] = world_.home[i];
    sheets_.push_back(entry_for(std::move(points)));
  }
  number_sheets();
  return true;
}

bool Atlas::lacks_room(Index point) const {
  const Points& crowded = sheets_[sheet_of_[point]].outcome.crowded;
  return std::binary_search(crowded.begin(), crowded.end(), point);
}

Points Atlas::faults(const Survey& now) const {
  Points faults;
  for (Index i = 0; i < world_.count(); ++i) {
    if (!now.is_short(world_, i)) continue;
    const Neighbour rival = now.tightest[i];
    const bool is_foreseen = sheet_of_[rival.point] == sheet_of_[i] &&
                             (lacks_room(i) || lacks_room(rival.point)) &&
                             plane_error * rival.room >= sheets_[sheet_of_[i]].outcome.reached;
    if (!is_foreseen) faults.push_back(i);
  }
  return faults;
}

Points Atlas::bottleneck(Index point, Neighbour rival) const {
  // With no spacing many sheets reach just the target; the one with the lowest bound has set it.
  const Outcome* tightest = nullptr;
  for (const Entry& entry : sheets_) {
    const Outcome& outcome = entry.outcome;
    if (outcome.reached > tight_sheet * rival.room || outcome.bottleneck.empty()) continue;
    if (tightest == nullptr || outcome.likely_bound < tightest->likely_bound) tightest = &outcome;
  }
  if (tightest != nullptr) return tightest->bottleneck;
  return {std::min(point, rival.point), std::max(point, rival.point)};
}

Bounds Atlas::bounds(Control control) const {
  Bounds bounds;
  for (const Entry& entry : sheets_) bounds.closest = std::min(bounds.closest, entry.outcome.upper_bound);
  const Entry& likeliest = *std::min_element(
      sheets_.begin(), sheets_.end(),
      [](const Entry& a, const Entry& b) { return a.outcome.likely_bound < b.outcome.likely_bound; });
  const double likely = likeliest.outcome.likely_bound;
  if (world_.size.empty() ? bounds.closest > plane_error * likely : likely < world_.target) {
    bounds = least_of(bounds, prove(world_, likeliest.points, control));
    bounds = least_of(bounds, prove(world_, likeliest.outcome.bottleneck, control));
  }
  if (world_.size.empty()) bounds.spacing = bounds.closest;
  return bounds;
}

bool Atlas::keeps_ratio() const {
  return std::all_of(sheets_.begin(), sheets_.end(), [&](const Entry& entry) {
    return entry.outcome.keeps_ratio ||
           (world_.options.spacing > 0 && entry.outcome.reached >= enough * world_.target);
  });
}

}  // namespace spread::gis
