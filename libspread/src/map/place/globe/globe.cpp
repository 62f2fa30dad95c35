// Layers measured on the ellipsoid. No one plane serves them, so they are solved sheet by sheet, and
// every figure is then taken afresh in true metres.
#include "map/earth/blocks.hpp"
#include "map/place/figures.hpp"
#include "map/place/globe/atlas.hpp"
#include "map/place/globe/mend.hpp"
#include "map/place/ground.hpp"
#include "map/place/surface.hpp"

namespace spread::gis {

namespace {

constexpr int most_joins = 12;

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
      : list_(list),
        ground_(list, control),
        world_{ground_.ellipsoid(), list.options(1), ground_.problem().radius, ground_.problem().size} {
    world_.home.resize(list.count());
    for_each_point(list.count(), control,
                   [&](std::size_t i) { world_.home[i] = world_.ellipsoid.to_sphere(homes()[i]); });
    world_.position = world_.home;
  }

  const std::vector<Vec>& homes() const override { return ground_.problem().home; }

  void aim_at(Aim aim) override {
    world_.options.spacing = aim.spacing;
    world_.options.ceiling = aim.ceiling;
    if (aim.spacing > 0) world_.target = aim.spacing;
  }

  Solution solve(const Constraints& constraints, Control control) override {
    world_.position = world_.home;
    if (!constraints.empty() && !outlines_) trace(constraints, control);
    const Survey before = survey(world_, control);
    const PairBound pair = pair_bound(world_, before);
    world_.target =
        world_.options.spacing > 0 ? world_.options.spacing : std::min(pair.spacing, world_.options.ceiling);
    if (!std::isfinite(world_.target)) world_.target = 0;

    Atlas atlas(world_, before, control);
    bool has_seams = false;
    const Survey after = spread_out(atlas, has_seams, control.part(0.05, 0.95));

    Solution solution;
    solution.position = places(control);
    solution.closest_before = before.closest;
    describe(solution, after, control);
    if (after.tightest_point != no_index) {
      solution.bottleneck = atlas.bottleneck(after.tightest_point, after.tightest[after.tightest_point]);
    }
    const Bounds bounds =
        least_of(least_of(atlas.bounds(control), {pair.metres, infinity}),
                 least_of(prove(world_, pair.pair, control), prove(world_, solution.bottleneck, control)));
    solution.upper_bound = bounds.closest;
    solution.spacing_bound = world_.size.empty() ? bounds.closest : bounds.spacing;
    solution.guarantee = atlas.keeps_ratio() && !has_seams ? ratio_for(list_) : ratio_shown(list_, solution);
    return solution;
  }

  void measure(Solution& solution, Control control) override {
    for_each_point(world_.count(), control, [&](std::size_t i) {
      world_.position[i] = world_.ellipsoid.to_sphere(solution.position[i]);
    });
    describe(solution, survey(world_, control), control);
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
    Survey now = look(control);
    if (world_.options.method == Method::centers) return now;
    for (int round = 0; round < most_joins && atlas.join(now); ++round) {
      atlas.solve(control.part(0.8, 0.9));
      now = look(control);
    }
    Points faults = atlas.faults(now);
    has_seams = !faults.empty();
    if (!has_seams) return now;
    mend(world_, atlas, std::move(faults), control);
    if (world_.options.spacing == 0) world_.target = survey(world_, control).spacing_reached;
    return look(control);
  }

  // The planes ask for a little more room than is needed, which can move a point for nothing.
  Survey look(Control control) {
    return world_.options.method == Method::refined ? send_strays_home(world_, control)
                                                    : survey(world_, control);
  }

  std::vector<Vec> places(Control control) const {
    std::vector<Vec> places = homes();
    for_each_point(places.size(), control, [&](std::size_t i) {
      if (world_.position[i] != world_.home[i]) places[i] = world_.ellipsoid.from_sphere(world_.position[i]);
    });
    return places;
  }

  void describe(Solution& solution, const Survey& now, Control control) {
    if (world_.options.spacing == 0) world_.target = std::min(world_.target, now.spacing_reached);
    solution.gap = now.gap;
    solution.closest = now.closest;
    const bool is_met = now.spacing_reached >= enough * world_.options.spacing;
    solution.spacing_reached = std::max(now.spacing_reached, is_met ? world_.options.spacing : 0);
    solution.status.resize(world_.count());
    std::atomic<std::size_t> obstructed = 0;
    for_each_point(world_.count(), control, [&](std::size_t i) {
      // A plane's distances to obstacles are a little rougher than those between points.
      const bool touches = world_.is_obstructed(i, world_.position[i], 0.999);
      if (touches) ++obstructed;
      solution.status[i] = status_of(touches || now.tightest[i].room < enough * world_.options.spacing,
                                     world_.position[i] != world_.home[i]);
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
