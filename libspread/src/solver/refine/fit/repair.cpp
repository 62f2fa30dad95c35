#include "solver/refine/fit/repair.hpp"

#include "solver/patch/gaps.hpp"
#include "solver/patch/windows.hpp"
#include "solver/refine/fit/fit.hpp"
#include "solver/refine/shorten/homing.hpp"
#include "solver/refine/shorten/shorten.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {

std::vector<Index> repair_clashes(Patch& patch, std::vector<Index> clashes, double spacing,
                                  double most_symbols) {
  // Points that were crowded before the clash are part of a jam, which is best left alone.
  const double least = spacing * (1 - tolerance);
  Patch held = patch;
  held.pin(movers_below(patch, least));
  for (const Index clash : clashes) held.points[clash] = patch.points[clash];

  const double symbol = spacing * patch.typical_size();
  for (double symbols = tuning::narrowest_repair; symbols <= most_symbols && !clashes.empty(); symbols *= 3) {
    change_windows(held, windows_around(held, clashes, spacing, symbols * symbol, 2 * symbol),
                   [&](Patch& part) {
                     const Layout before = part.layout();
                     if (relax_towards_home(part, spacing)) return shorten_travel(part, spacing);
                     part.set_layout(before);
                   });
    // Measured on the whole, since a point may have slipped past its ring.
    clashes = movers_below(held, least);
  }
  patch.set_layout(held.layout());
  if (clashes.empty()) send_strays_home(patch, spacing);
  return clashes;
}

}  // namespace spread
