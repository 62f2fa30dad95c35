#include "solver/refine/mend.hpp"

#include "solver/gaps.hpp"
#include "solver/refine/fit.hpp"
#include "solver/refine/homing.hpp"
#include "solver/refine/spots.hpp"
#include "solver/refine/tidy.hpp"

namespace spread {
namespace {

template <class M>
bool mend_within(Patch<M>& patch, const std::vector<Index>& clashes, double spacing, double symbols) {
  const double symbol = spacing * patch.typical_size();
  std::vector<Index> moved;
  for (const Spot& spot : spots_around(patch, clashes, spacing, symbols * symbol, 2 * symbol)) {
    Patch<M> part = cut_out(patch, spot);
    if (!ease(part, spacing)) return false;
    tidy(part, spacing);
    paste_back(patch, part, spot);
    moved.insert(moved.end(), spot.members.begin(), spot.members.begin() + spot.loose);
  }
  // A point may have slipped past its ring.
  const std::vector<double> room = gaps(patch);
  return std::all_of(moved.begin(), moved.end(), [&](Index i) { return reaches(room[i], spacing); });
}

}  // namespace

template <class M>
bool mend(Patch<M>& patch, const std::vector<Index>& clashes, double spacing) {
  // Points that were crowded before the clash are part of a jam, which is best left alone.
  const std::vector<double> room = gaps(patch);
  Patch<M> held = patch;
  for (Index i = 0; i < patch.size(); ++i) {
    if (!reaches(room[i], spacing)) held.points[i].pin();
  }
  for (const Index clash : clashes) held.points[clash] = patch.points[clash];
  for (const double symbols : {1.5, 5.0}) {
    held.set_layout(patch.layout());
    if (mend_within(held, clashes, spacing, symbols)) {
      patch.set_layout(held.layout());
      send_strays_home(patch, spacing);
      return true;
    }
  }
  return false;
}

template bool mend(Patch<L2>&, const std::vector<Index>&, double);
template bool mend(Patch<Linf>&, const std::vector<Index>&, double);

}  // namespace spread
