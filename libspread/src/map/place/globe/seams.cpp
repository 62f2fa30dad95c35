#include "map/place/globe/seams.hpp"

#include "map/place/globe/cutting.hpp"
#include "map/place/globe/sheet.hpp"

namespace spread::gis {

namespace {

void repair_piece(World& world, const Points& piece, Control control) {
  const Points fixed = points_in_reach(world, piece, control);
  const Outcome outcome = resume_sheet(world, piece, fixed, control.part(0, 0));
  for (std::size_t k = 0; k < piece.size(); ++k) world.position[piece[k]] = outcome.position[k];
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

void repair_seams(World& world, const Atlas& atlas, Points faults, Control control) {
  const double first_target = world.target;
  double least = shortfall(world, survey(world, control), first_target);
  for (const SeamRound round : seam_rounds) {
    std::vector<Ball> around;
    for (const Index i : faults) around.push_back({world.position[i], round.spacings * world.need(i)});
    Points loose = points_near(world, std::move(around), control);
    std::erase_if(loose, [&](Index i) { return !world.can_move(i); });
    std::vector<Vec3> earlier = world.position;
    for (const Points& piece : cut_to_size(world, loose, round.piece_angle, control))
      repair_piece(world, piece, control);

    const Survey now = survey(world, control);
    const double left = shortfall(world, now, first_target);
    // With no spacing the target is at the limit of what fits, and a little less is far easier.
    if (world.options.spacing == 0) world.target *= seam_concession;
    if (left > least) world.position = std::move(earlier);
    if (left > seam_progress * least && round.spacings > seam_rounds.front().spacings) return;
    if (left > least) continue;
    least = left;
    faults.clear();
    std::copy_if(loose.begin(), loose.end(), std::back_inserter(faults),
                 [&](Index i) { return now.is_short(world, i) && !atlas.lacks_room(i); });
    if (faults.empty()) return;
  }
}

}  // namespace spread::gis
