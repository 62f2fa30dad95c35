#include "solver/refine/search/press.hpp"

#include "solver/patch/gaps.hpp"
#include "solver/refine/search/escape.hpp"
#include "solver/refine/search/paths.hpp"
#include "solver/refine/search/slack_swaps.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {

Strain press(const Patch& patch, Relaxation& relaxation, const Push& push, int shifts, Random& random) {
  const std::vector<double> spacing(patch.size(), push.spacing);
  const auto jammed = [&](const Strain& strain) {
    return strain.worst > push.slack && strain.energy < infinity;
  };
  const auto swap_and_push = [&] {
    Push brief = push;
    brief.steps = tuning::brief_steps;
    Strain strain = relaxation.push(brief);
    for (const Push& next : {brief, push}) {
      if (!jammed(strain)) break;
      swap_for_slack(patch, relaxation.positions(), spacing);
      relaxation.add_work(5.0 * patch.size());
      strain = relaxation.push(next);
    }
    return strain;
  };

  Strain strain = swap_and_push();
  for (int round = 0; round < 2 && jammed(strain); ++round) {
    if (!escape_from_cages(patch, relaxation, push.spacing, random)) break;
    strain = swap_and_push();
  }
  for (int round = 0; round < shifts && jammed(strain) && !relaxation.spent(); ++round) {
    const Layout before = relaxation.positions();
    const std::size_t moves = shift_along_paths(patch, relaxation, push.spacing,
                                                1 + patch.size() / tuning::points_for_each_shift, random);
    relaxation.add_work(tuning::shift_work * moves + 8.0 * patch.size());
    const Strain after = swap_and_push();
    // Of many moves at once, some free a jam for good even if the sum is a little worse.
    if (after.energy < strain.energy * (moves > 8 ? 1.5 : 1)) {
      strain = after;
    } else {
      relaxation.positions() = before;
    }
  }
  return strain;
}

Jam release(Patch& patch, Relaxation& relaxation, Strain strain, Push push, double to_beat, double enough) {
  Jam jam;
  for (int round = 0; round < tuning::release_rounds && strain.worst > push.slack && !relaxation.spent();
       ++round) {
    if (strain.energy == infinity || push.spacing - strain.worst >= enough) break;
    if (push.spacing - strain.excess() <= to_beat) return {};
    const std::vector<double> stress = relaxation.stress();
    const double most = *std::max_element(stress.begin(), stress.end());
    jam.core.clear();
    for (Index i = 0; i < stress.size(); ++i) {
      if (stress[i] > 1e-3 * most) jam.core.push_back(i);
    }
    // A little short of Newton's step, or the points would come loose before they are in place.
    push.spacing -= std::min(0.95 * strain.excess(), push.spacing / 2);
    strain = relaxation.push(push);
  }
  patch.set_layout(relaxation.confined());
  jam.spacing = least_gap(patch);
  return jam;
}

}  // namespace spread
