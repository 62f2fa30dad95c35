#include "solver/grouping/group.hpp"

#include <set>
#include <tuple>
#include <utility>

#include "solver/geometry/metric.hpp"
#include "solver/geometry/pool.hpp"
#include "solver/grouping/limits.hpp"
#include "solver/grouping/sort_stack.hpp"
#include "solver/grouping/tuning.hpp"
#include "solver/hide/measure.hpp"
#include "solver/hide/subset.hpp"

namespace spread::grouping {
namespace {

using Stack = std::vector<Index>;

template <class M>
class Gatherer {
 public:
  Gatherer(const Problem& problem, const Options& options, const Grouping& grouping, Solution& solution,
           Control control)
      : problem_(problem),
        options_(options),
        grouping_(grouping),
        solution_(solution),
        at_(solution.position),
        control_(control),
        spacing_(options.spacing > 0 ? options.spacing : solution.spacing_reached),
        slot_(at_.size()) {}

  // Returns whether any point has moved.
  bool run() {
    if (!(spacing_ > 0 && spacing_ < infinity)) return false;
    std::vector<Index> open = furthest_moved_first();
    symbols_ = BoxTree::over(
        open.size(),
        [&](Index k) {
          return BoxTree::Item{at_[open[k]], width(open[k]) / 2, open[k]};
        },
        control_);
    for (const BoxTree::Item& item : symbols_.items()) slot_[item.id] = symbols_.slot_of(item);
    const std::vector<Index> shown = open;
    for (const double extent : stack_extents) open = sort_stacks(open, extent);
    if (has_moved_) send_strays_home(shown);
    return has_moved_;
  }

 private:
  double width(Index i) const { return spacing_ * (problem_.size.empty() ? 1 : problem_.size[i]); }
  double size(Index i) const { return grouping_.size.empty() ? 1 : grouping_.size[i]; }
  std::int32_t group(Index i) const { return std::max(grouping_.group[i], -1); }
  double travel(Index i, Vec at) const { return length(at - problem_.home[i]); }

  // The shown points, in an order that does not depend on that of the rows.
  std::vector<Index> furthest_moved_first() const {
    std::vector<Index> points;
    for (Index i = 0; i < at_.size(); ++i) {
      if (solution_.status[i] != Status::hidden) points.push_back(i);
    }
    const auto key = [&](Index i) {
      return std::tuple(-square(at_[i] - problem_.home[i]), at_[i].x, at_[i].y, i);
    };
    std::sort(points.begin(), points.end(), [&](Index a, Index b) { return key(a) < key(b); });
    return points;
  }

  // Returns the points that are left for tighter stacks.
  std::vector<Index> sort_stacks(const std::vector<Index>& points, double extent) {
    Pool<L2> homes(BoxTree::over(
        points.size(),
        [&](Index k) {
          return BoxTree::Item{problem_.home[points[k]], 0, k};
        },
        control_));
    std::vector<bool> is_seen(points.size());
    std::vector<bool> is_done(points.size());
    for (Index k = 0; k < points.size(); ++k) {
      control_.check();
      const double way = travel(points[k], at_[points[k]]);
      if (is_seen[k] || way == 0) continue;
      std::vector<Index> members;
      homes.take(
          problem_.home[points[k]], extent * way, [](Index) { return true; },
          [&](const BoxTree::Item& item) {
            members.push_back(item.id);
            return false;
          });
      std::sort(members.begin(), members.end());
      Stack stack;
      for (const Index member : members) stack.push_back(points[member]);
      const bool is_sorted = sort(stack);
      for (const Index member : members) {
        is_seen[member] = true;
        is_done[member] = is_sorted;
      }
    }
    std::vector<Index> left;
    for (Index k = 0; k < points.size(); ++k) {
      if (!is_done[k]) left.push_back(points[k]);
    }
    return left;
  }

  // False if that would cost too much travel.
  bool sort(const Stack& stack) {
    std::set<std::int32_t> groups;
    std::set<double> sizes;
    for (const Index i : stack) {
      groups.insert(group(i));
      sizes.insert(size(i));
    }
    if (groups.size() < 2 || groups.size() == stack.size()) return true;
    if (sizes.size() > 1) solve_again(stack, sorted_places(stack, like_sizes));
    return move_if_cheap(stack, sorted_places(stack, 1));
  }

  // Only symbols within the factor of each other change places.
  std::vector<Vec> sorted_places(const Stack& stack, double factor) const {
    std::vector<std::int32_t> groups;
    std::vector<Vec> places;
    for (const Index i : stack) {
      groups.push_back(group(i));
      places.push_back(at_[i]);
    }
    const MayTake may_take = [&](Index point, Index place) {
      const Index i = stack[point];

      if (size(i) > factor * size(stack[place]) || size(stack[place]) > factor * size(i)) return false;
      return point == place || is_within_limits(problem_, options_.metric, i, places[place]);
    };
    std::vector<Vec> sorted;
    for (const Index place : sort_stack(groups, places, may_take)) sorted.push_back(places[place]);
    return sorted;
  }

  // Symbols of other sizes overlap in each other's places, so they are relaxed among their neighbours.
  void solve_again(const Stack& stack, const std::vector<Vec>& start) {
    const auto is_crowded = [&](Index i) { return solution_.status[i] == Status::crowded; };
    if (std::any_of(stack.begin(), stack.end(), is_crowded)) return;
    std::vector<Index> points = stack;
    std::set<Index> listed(stack.begin(), stack.end());
    double widest = 0;
    for (const Index i : stack) widest = std::max(widest, width(i));
    for (const Index i : stack) {
      symbols_.search_near(at_[i], 2 * widest, [&](const BoxTree::Item& other) {
        if (listed.insert(other.id).second) points.push_back(other.id);
        return false;
      });
    }
    Subset subset(problem_, points);
    subset.problem.start = start;
    for (std::size_t k = stack.size(); k < points.size(); ++k) {
      subset.problem.start.push_back(subset.problem.home[k] = at_[points[k]]);
      subset.problem.radius[k] = 0;
    }
    const Solution again =
        solve(subset.problem, {.metric = options_.metric, .spacing = spacing_, .searches = false},
              control_.part(0, 0));
    if (again.spacing_reached < spacing_ * (1 - tolerance / 2)) return;
    for (std::size_t k = 0; k < stack.size(); ++k) {
      const auto is_unlisted = [&](Index other) { return !listed.contains(other); };
      if (again.status[k] == Status::crowded || overlaps(stack[k], again.position[k], is_unlisted)) return;
    }
    move_if_cheap(stack, again.position);
  }

  bool move_if_cheap(const Stack& stack, const std::vector<Vec>& places) {
    double spare = 0;
    for (std::size_t k = 0; k < stack.size(); ++k)
      spare += most_travel * travel(stack[k], at_[stack[k]]) - travel(stack[k], places[k]);
    if (spare < 0) return false;
    for (std::size_t k = 0; k < stack.size(); ++k) move(stack[k], places[k]);
    return true;
  }

  void move(Index i, Vec to) {
    has_moved_ |= to != at_[i];
    at_[i] = to;
    symbols_.move(slot_[i], to);
  }

  template <class Counts>
  bool overlaps(Index i, Vec at, const Counts& counts) const {
    return symbols_.search_near(at, width(i) / 2, [&](const BoxTree::Item& other) {
      return other.id != i && M::norm(other.at - at) < width(i) / 2 + other.reach && counts(other.id);
    });
  }

  // A point may have taken the one place that kept it from its home.
  void send_strays_home(const std::vector<Index>& points) {
    const Terrain* const terrain = problem_.terrain;
    for (bool any = true; std::exchange(any, false);) {
      for (const Index i : points) {
        control_.check();
        const Vec home = problem_.home[i];
        if (at_[i] == home || overlaps(i, home, [](Index) { return true; })) continue;
        if (terrain != nullptr && terrain->has_obstacles() &&
            terrain->obstacle(home, width(i)).distance < width(i) / 2)
          continue;
        move(i, home);
        any = true;
      }
    }
  }

  const Problem& problem_;
  const Options& options_;
  const Grouping& grouping_;
  const Solution& solution_;
  std::vector<Vec>& at_;
  Control control_;
  double spacing_;
  BoxTree symbols_;
  std::vector<std::size_t> slot_;
  bool has_moved_ = false;
};

}  // namespace
}  // namespace spread::grouping

namespace spread {

void gather_groups(const Problem& problem, const Options& options, const Grouping& groups, Solution& solution,
                   Control control) {
  if (groups.group.empty()) return;
  if (groups.group.size() != problem.home.size()) throw InvalidInput("the arrays differ in length");
  const bool has_moved = options.metric == Metric::l2
                             ? grouping::Gatherer<L2>(problem, options, groups, solution, control).run()
                             : grouping::Gatherer<Linf>(problem, options, groups, solution, control).run();
  if (has_moved) measure_shown(problem, options, solution, control);
}

}  // namespace spread
