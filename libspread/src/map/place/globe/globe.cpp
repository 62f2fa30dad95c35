// Layers measured on the ellipsoid. No one plane serves them, so they are solved sheet by sheet, and
// every figure is then taken afresh in true metres.
#include <numeric>

#include "map/earth/blocks.hpp"
#include "map/place/figures.hpp"
#include "map/place/globe/atlas.hpp"
#include "map/place/globe/cutting.hpp"
#include "map/place/globe/groups.hpp"
#include "map/place/globe/hiding.hpp"
#include "map/place/globe/seams.hpp"
#include "map/place/globe/whole_sphere.hpp"
#include "map/place/ground.hpp"
#include "map/place/surface.hpp"

namespace spread::gis {

namespace {

// No point gets further from its neighbour than both radii allow.
struct PairBound {
  double metres = infinity;
  double spacing = infinity;
  Points pair;
};

PairBound pair_bound(const World& world, const Survey& before) {
  PairBound bound;
  for (Index i = 0; i < world.count(); ++i) {
    const Index j = before.tightest[i].point;
    if (!world.can_move(i) || j == no_index) continue;
    const double apart = before.tightest[i].room * (world.size_of(i) + world.size_of(j)) / 2;
    const double most = std::min(diagonal(world.options.metric) * (apart + world.radius[i] + world.radius[j]),
                                 pi * world.ellipsoid.radius());
    bound.spacing = std::min(bound.spacing, 2 * most / (world.size_of(i) + world.size_of(j)));
    if (most < bound.metres) bound = {most, bound.spacing, {i, j}};
  }
  return bound;
}

class Globe : public Surface {
 public:
  Globe(const PointList& list, Control control)
      : list_(list), ground_(list, control), world_(list, ground_, control) {}

  const std::vector<Vec>& homes() const override { return ground_.problem().home; }

  void aim_at(Aim aim) override {
    world_.options.spacing = aim.spacing;
    world_.options.ceiling = aim.ceiling;
    if (aim.spacing > 0) world_.target = aim.spacing;
  }

  // Zooms are those of a map, which has a plane of its own.
  void follow(const Solution& /*coarser*/) override {}

  Solution solve(const Constraints& constraints, Control control) override {
    if (!constraints.empty() && !outlines_) trace(constraints, control);
    if (!list_.hides()) return show_all(control);
    // With no limit on how far points go, they nearly always fit.
    if (list_.request().is_unlimited) {
      Solution whole = show_all(control.part(0, 0.9));
      return is_clean(whole) ? whole : hide_some(control.part(0.9, 1)).first;
    }
    auto [solution, may_all_fit] = hide_some(control.part(0, 0.8));
    if (may_all_fit) {
      Solution whole = show_all(control.part(0.8, 1));
      if (is_clean(whole)) return whole;
      read(solution, control);
    }
    return solution;
  }

  void measure(Solution& solution, Control control) override {
    read(solution, control);
    describe(solution, survey(world_, control), control);
  }

  void arrange_stacks(Solution& solution, Control control) override {
    if (world_.group.empty()) return;
    read(solution, control);
    gather_groups_in_sheets(world_, control);
    const Survey now = settle(control);
    solution.position = places(control);
    describe(solution, now, control);
  }

  std::vector<Index> nearest_shown(const Solution& /*solution*/, Control control) const override {
    const Neighbourhood shown(world_, control);
    std::vector<Index> nearest(world_.count());
    for_each_point(world_.count(), control, [&](Index i) {
      const Index other = world_.is_shown(i) ? i : shown.nearest(i, world_.home[i]).point;
      nearest[world_.source[i]] = other == no_index ? no_index : world_.source[other];
    });
    return nearest;
  }

  Vec between(Vec home, Vec position, double share) const override {
    return world_.ellipsoid.travel(home, share * world_.ellipsoid.offset(home, position));
  }

  void unproject(std::size_t layer, std::span<const Index> points, std::span<Vec> positions) const override {
    ground_.unproject(layer, points, positions);
  }

  std::vector<Move> moves(std::size_t layer, std::span<const Index> points,
                          std::span<const Vec> written) const override {
    return ground_.moves(layer, points, written);
  }

 private:
  static bool is_clean(const Solution& solution) {
    return std::find(solution.status.begin(), solution.status.end(), Status::crowded) ==
           solution.status.end();
  }

  Survey start_from_home(Control control) {
    world_.position = world_.home;
    std::fill(world_.hidden.begin(), world_.hidden.end(), 0);
    return survey(world_, control);
  }

  // And whether all may yet fit.
  std::pair<Solution, bool> hide_some(Control control) {
    Solution solution;
    solution.closest_before = start_from_home(control).closest;
    world_.target = world_.options.spacing;
    const Hidden hidden = hide_in_sheets(world_, control);
    solution.position = places(control);
    describe(solution, survey(world_, control), control);
    solution.upper_bound = hidden.bounds.closest;
    solution.spacing_bound = hidden.bounds.spacing;
    solution.guarantee = ratio_shown(list_, solution);
    return {std::move(solution), hidden.may_all_fit};
  }

  Solution show_all(Control control) {
    const Survey before = start_from_home(control);
    const PairBound pair = pair_bound(world_, before);
    world_.target =
        world_.options.spacing > 0 ? world_.options.spacing : std::min(pair.spacing, world_.options.ceiling);
    if (!std::isfinite(world_.target)) world_.target = 0;

    Solution solution;
    if (!covers_globe(world_, world_.target) || !solve_on_sphere(solution, control.part(0.05, 0.5)))
      solve_in_sheets(before, solution, control.part(0.05, 0.95));
    solution.closest_before = before.closest;
    const Bounds bounds =
        least_of(least_of({solution.upper_bound, solution.spacing_bound}, {pair.metres, infinity}),
                 least_of(prove(world_, pair.pair, control), prove(world_, solution.bottleneck, control)));
    for (Index& i : solution.bottleneck) i = world_.source[i];
    std::sort(solution.bottleneck.begin(), solution.bottleneck.end());
    solution.upper_bound = bounds.closest;
    solution.spacing_bound = world_.size.empty() ? bounds.closest : bounds.spacing;
    if (!solution.guarantee) solution.guarantee = ratio_shown(list_, solution);
    return solution;
  }

  // False if sheets have to serve after all.
  bool solve_on_sphere(Solution& solution, Control control) {
    Points all(world_.count());
    std::iota(all.begin(), all.end(), 0);
    const std::vector<Points> sheets = cut_to_size(world_, std::move(all), widest_sheet, control);
    if (sheets.size() == 1) return false;
    Bounds bounds;
    for (const Points& sheet : sheets) bounds = least_of(bounds, prove(world_, sheet, control.part(0, 0)));
    if (bounds.spacing < world_.options.spacing ||
        !covers_globe(world_, std::min(world_.target, bounds.spacing)) ||
        !spread_on_sphere(world_, bounds.spacing, control))
      return false;
    const Survey after = settle(control);
    solution.position = places(control);
    describe(solution, after, control);
    if (after.tightest_point != no_index)
      solution.bottleneck = {after.tightest_point, after.tightest[after.tightest_point].point};
    solution.upper_bound = bounds.closest;
    solution.spacing_bound = bounds.spacing;
    return true;
  }

  void solve_in_sheets(const Survey& before, Solution& solution, Control control) {
    Atlas atlas(world_, before, control);
    bool has_seams = false;
    const Survey after = spread_out(atlas, has_seams, control);
    solution.position = places(control);
    describe(solution, after, control);
    if (after.tightest_point != no_index)
      solution.bottleneck = atlas.bottleneck(after.tightest_point, after.tightest[after.tightest_point]);
    const Bounds bounds = atlas.bounds(control);
    solution.upper_bound = bounds.closest;
    solution.spacing_bound = bounds.spacing;
    if (atlas.keeps_ratio() && !has_seams) solution.guarantee = ratio_for(list_);
  }

  void read(const Solution& solution, Control control) {
    for_each_point(world_.count(), control, [&](std::size_t i) {
      world_.position[i] = world_.ellipsoid.to_sphere(solution.position[world_.source[i]]);
      world_.hidden[i] = static_cast<char>(solution.status[world_.source[i]] == Status::hidden);
    });
  }

  void trace(const Constraints& constraints, Control control) {
    const Space space{.crs = ground_.crs(),
                      .lift = [&](Vec place) { return world_.ellipsoid.to_sphere(place); },
                      .homes = homes(),
                      .unit = world_.ellipsoid.radius(),
                      .is_flat = false};
    world_.outlines = &outlines_.emplace(constraints, space, control);
  }

  Survey spread_out(Atlas& atlas, bool& has_seams, Control control) {
    atlas.solve(control.part(0, 0.8));
    Survey now = settle(control);
    if (world_.options.method == Method::centers) return now;
    for (int round = 0; round < most_joins && atlas.join(now); ++round) {
      atlas.solve(control.part(0.8, 0.9));
      now = settle(control);
    }
    Points faults = atlas.faults(now);
    has_seams = !faults.empty();
    if (!has_seams) return now;
    repair_seams(world_, atlas, std::move(faults), control);
    if (world_.options.spacing == 0) world_.target = survey(world_, control).spacing_reached;
    return settle(control);
  }

  // The planes ask for a little more room than is needed, which can move a point for nothing.
  Survey settle(Control control) {
    return world_.options.method == Method::refined ? send_strays_home(world_, control)
                                                    : survey(world_, control);
  }

  std::vector<Vec> places(Control control) const {
    std::vector<Vec> places = homes();
    for_each_point(places.size(), control, [&](std::size_t i) {
      if (world_.position[i] != world_.home[i])
        places[world_.source[i]] = world_.ellipsoid.from_sphere(world_.position[i]);
    });
    return places;
  }

  void describe(Solution& solution, const Survey& now, Control control) {
    if (world_.options.spacing == 0) world_.target = std::min(world_.target, now.spacing_reached);
    solution.gap.resize(world_.count());
    solution.closest = now.closest;
    const bool is_met = now.spacing_reached >= enough * world_.options.spacing;
    solution.spacing_reached = std::max(now.spacing_reached, is_met ? world_.options.spacing : 0);
    solution.status.resize(world_.count());
    std::atomic<std::size_t> obstructed = 0;
    for_each_point(world_.count(), control, [&](std::size_t i) {
      const Index source = world_.source[i];
      const bool touches =
          world_.is_shown(i) && world_.is_obstructed(i, world_.position[i], enough_from_obstacles);
      if (touches) ++obstructed;
      const bool is_crowded = touches || now.tightest[i].room < enough * world_.options.spacing;
      solution.gap[source] = now.gap[i];
      solution.status[source] =
          world_.is_shown(i) ? status_of(is_crowded, world_.position[i] != world_.home[i]) : Status::hidden;
    });
    solution.obstructed = obstructed;
  }

  const PointList& list_;
  Ground ground_;
  std::optional<Outlines> outlines_;
  World world_;
};

}  // namespace

std::unique_ptr<Surface> globe_surface(const PointList& list, Control control) {
  return std::make_unique<Globe>(list, control);
}

}  // namespace spread::gis
