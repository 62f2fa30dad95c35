#include "solver/refine/press.hpp"

#include "solver/gaps.hpp"
#include "solver/refine/escape.hpp"
#include "solver/refine/reseat.hpp"
#include "solver/refine/trade.hpp"

namespace spread {

template <class M>
Strain press(const Patch<M>& patch, Relaxation<M>& relaxation, const Push& push, int hops, Random& random) {
  const double symbol = push.spacing * patch.typical_size();
  const auto jammed = [&](const Strain& strain) {
    return strain.worst > push.slack && strain.energy < infinity;
  };
  const auto trade_and_push = [&] {
    Push brief = push;
    brief.steps = 15;
    Strain strain = relaxation.push(brief);
    for (const Push& next : {brief, push}) {
      if (!jammed(strain)) break;
      trade_for_slack(patch, relaxation.positions(), symbol);
      relaxation.add_work(5.0 * patch.size());
      strain = relaxation.push(next);
    }
    return strain;
  };

  Strain strain = trade_and_push();
  for (int round = 0; round < 2 && jammed(strain); ++round) {
    if (!escape_from_cages(patch, relaxation, push.spacing, random)) break;
    strain = trade_and_push();
  }
  for (int hop = 0; hop < hops && jammed(strain) && !relaxation.spent(); ++hop) {
    const Layout before = relaxation.positions();
    const std::size_t moves = reseat(patch, relaxation, push.spacing, 1 + patch.size() / 200, random);
    relaxation.add_work(1500.0 * moves + 8.0 * patch.size());
    const Strain after = trade_and_push();
    // Of many moves at once, some free a jam for good even if the sum is a little worse.
    if (after.energy < strain.energy * (moves > 8 ? 1.5 : 1)) {
      strain = after;
    } else {
      relaxation.positions() = before;
    }
  }
  return strain;
}

template <class M>
Jam release(Patch<M>& patch, Relaxation<M>& relaxation, Strain strain, Push push, double to_beat,
            double enough) {
  Jam jam;
  for (int round = 0; round < 14 && strain.worst > push.slack && !relaxation.spent(); ++round) {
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

template Jam release(Patch<L2>&, Relaxation<L2>&, Strain, Push, double, double);
template Jam release(Patch<Linf>&, Relaxation<Linf>&, Strain, Push, double, double);
template Strain press(const Patch<L2>&, Relaxation<L2>&, const Push&, int, Random&);
template Strain press(const Patch<Linf>&, Relaxation<Linf>&, const Push&, int, Random&);

}  // namespace spread
