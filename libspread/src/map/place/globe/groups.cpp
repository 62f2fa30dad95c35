#include "map/place/globe/groups.hpp"

#include <utility>

#include "map/place/globe/cutting.hpp"
#include "map/place/globe/sheet_problem.hpp"
#include "map/place/globe/survey.hpp"
#include "solver/grouping/group.hpp"

namespace spread::gis {
namespace {

void gather_in_sheet(World& world, const Points& points, const Survey& before, Control control) {
  SheetProblem sheet(world, points, {}, control);
  std::vector<double> scales;
  for (std::size_t k = 0; k < points.size(); ++k)
    scales.push_back((1 + even_scale) * sheet.scale_at(k, world.position[points[k]]));
  sheet.set_scales(scales);
  Solution solution = sheet.present();
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (before.is_short(world, points[k])) solution.status[k] = Status::crowded;
  }
  const std::vector<Vec> earlier = solution.position;
  const Options options{sheet.chart().metric(), Method::refined, world.target * sheet.spacing_scale()};
  gather_groups(sheet.problem, options, {picked(world.group, points), picked(world.size, points)}, solution,
                control);
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (solution.position[k] != earlier[k])
      world.position[points[k]] = sheet.place_of(k, solution.position[k]);
  }
}

// What the points lack of their room, in all.
double room_lacking(const World& world, const Points& points, const Survey& now) {
  double sum = 0;
  for (const Index i : points) sum += std::max(0.0, enough - now.tightest[i].room / world.target);
  return sum;
}

}  // namespace

void gather_groups_in_sheets(World& world, Control control) {
  if (world.target == 0) return;
  const Survey before = survey(world, control);
  const std::vector<Vec3> earlier = world.position;
  std::vector<Points> sheets = cut_beyond_reach(world, control);
  for_each_index(sheets.size(), 1,
                 [&](std::size_t k) { gather_in_sheet(world, sheets[k], before, control); });
  // A sheet does not see the points of the others, so it may have to be undone, and so on.
  for (std::size_t left = 0; std::exchange(left, sheets.size()) != sheets.size();) {
    const Survey now = survey(world, control);
    std::erase_if(sheets, [&](const Points& points) {
      if (room_lacking(world, points, now) <= room_lacking(world, points, before) * plane_error) return false;
      for (const Index i : points) world.position[i] = earlier[i];
      return true;
    });
  }
}

}  // namespace spread::gis
