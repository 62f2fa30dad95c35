#include "map/place/globe/mend.hpp"

#include "map/earth/blocks.hpp"
#include "map/place/globe/cutting.hpp"
#include "map/place/globe/sheet.hpp"

namespace spread::gis {

namespace {

// Each round has patches of another size, so that their own seams lie elsewhere.
struct Round {
  double spacings;  // around a fault
  double patch_angle;
};
constexpr std::array<Round, 4> rounds{
    {{3, 35 * degree}, {6, 50 * degree}, {12, 28 * degree}, {24, 45 * degree}}};

// The points that stand within a ball's size of it, plus their own need, if `counts` them.
template <class Counts>
Points points_near(const World& world, std::vector<Ball> balls, const Counts& counts, Control control) {
  const SpaceTree<Ball> tree(std::move(balls), control);
  const double most_chord = diagonal(world.options.metric) * world.ellipsoid.most_angle_per_metre();
  std::vector<char> is_near(world.count());
  for_each_point(world.count(), control, [&](std::size_t i) {
    if (!counts(i)) return;
    const auto too_far = [&](double square_chord, double reach) {
      const double limit = most_chord * (reach + world.need(i));
      return is_near[i] != 0 || square_chord > limit * limit;
    };
    tree.search(world.position[i], too_far, [&](const Ball& ball) {
      if (!too_far(square(ball.at - world.position[i]), ball.size)) is_near[i] = 1;
    });
  });
  Points near;
  for (Index i = 0; i < world.count(); ++i) {
    if (is_near[i] != 0) near.push_back(i);
  }
  return near;
}

void mend_patch(World& world, const Points& patch, Control control) {
  std::vector<Ball> disks;
  for (const Index i : patch) disks.push_back({world.home[i], world.radius[i] + world.need(i)});
  const Vec3 centre = cap_around(world.home, patch).centre;
  // No plane lets a point of the patch go as far as the other side of the globe.
  const auto is_outsider = [&](Index i) {
    return dot(world.position[i], centre) > -0.8 && !std::binary_search(patch.begin(), patch.end(), i);
  };
  const Points fixed = points_near(world, std::move(disks), is_outsider, control);
  const Outcome outcome = solve_patch(world, patch, fixed, control.part(0, 0));
  for (std::size_t k = 0; k < patch.size(); ++k) world.position[patch[k]] = outcome.position[k];
}

// Lower is better.
double shortfall(const World& world, const Survey& now, double first_target) {
  if (world.options.spacing == 0) return std::max(0.0, 1 - now.spacing_reached / first_target);
  double sum = 0;
  for (Index i = 0; i < world.count(); ++i) {
    const double missing = now.is_short(world, i) ? 1 - now.tightest[i].room / world.target : 0;
    sum += missing * missing;
  }
  return sum;
}

}  // namespace

void mend(World& world, const Atlas& atlas, Points faults, Control control) {
  const double first_target = world.target;
  double least = shortfall(world, survey(world, control), first_target);
  for (const Round round : rounds) {
    std::vector<Ball> around;
    for (const Index i : faults) around.push_back({world.position[i], round.spacings * world.need(i)});
    const Points loose = points_near(
        world, std::move(around), [&](Index i) { return world.can_move(i); }, control);
    std::vector<Vec3> earlier = world.position;
    for (const Points& patch : cut_to_size(world, loose, round.patch_angle, control))
      mend_patch(world, patch, control);

    const Survey now = survey(world, control);
    const double left = shortfall(world, now, first_target);
    // With no spacing the target is at the limit of what fits, and a little less is far easier.
    if (world.options.spacing == 0) world.target *= 0.99;
    if (left > least) world.position = std::move(earlier);
    if (left > 0.95 * least && round.spacings > rounds.front().spacings) return;
    if (left > least) continue;
    least = left;
    faults.clear();
    std::copy_if(loose.begin(), loose.end(), std::back_inserter(faults),
                 [&](Index i) { return now.is_short(world, i) && !atlas.lacks_room(i); });
    if (faults.empty()) return;
  }
}

}  // namespace spread::gis
