#include "refine/mend.hpp"

#include "gaps.hpp"
#include "refine/fit.hpp"
#include "refine/relax.hpp"
#include "refine/tidy.hpp"

namespace spread {
namespace {

template <class M>
bool mend_within(Patch<M>& patch, const std::vector<Index>& clashes, const std::vector<bool>& may_move,
                 double spacing, double range) {
  enum Role : std::uint8_t { absent, fixed, loose };
  std::vector<Role> role(patch.size(), absent);
  const BoxTree tree = patch.symbol_tree(spacing);
  const double ring = range + 2 * spacing * typical_size(patch);
  for (const Index clash : clashes) {
    patch.control.check();
    const Vec at = patch.points[clash].at;
    const double reach = 0.5 * spacing * patch.points[clash].size;
    tree.search_near(at, reach + ring, [&](const BoxTree::Item& other) {
      const bool near = may_move[other.id] && M::within(other.at - at, reach + other.reach + range);
      role[other.id] = std::max(role[other.id], near ? loose : fixed);
      return false;
    });
  }
  std::vector<Index> members;
  for (Index i = 0; i < patch.size(); ++i) {
    if (role[i] != absent) members.push_back(i);
  }
  Patch<M> part = patch;
  for (const Index i : members) {
    if (role[i] == fixed) part.points[i].pin();
  }
  Patch<M> spot = part.extract(members);
  if (!ease(spot, spacing)) return false;
  tidy(spot, spacing);
  part.write_back(spot, members);

  // A point may have slipped past the ring.
  const std::vector<double> room = gaps(part);
  const auto short_of_room = [&](Index i) { return !part.points[i].pinned() && !reaches(room[i], spacing); };
  if (std::any_of(members.begin(), members.end(), short_of_room)) return false;
  patch.set_layout(part.layout());
  return true;
}

}  // namespace

template <class M>
bool mend(Patch<M>& patch, const std::vector<Index>& clashes, double spacing) {
  // Points that were crowded before the clash are part of a jam, which is best left alone.
  const std::vector<double> room = gaps(patch);
  std::vector<bool> may_move(patch.size());
  for (Index i = 0; i < patch.size(); ++i) may_move[i] = reaches(room[i], spacing);
  for (const Index clash : clashes) may_move[clash] = true;
  for (const double symbols : {1.5, 5.0}) {
    if (mend_within(patch, clashes, may_move, spacing, symbols * spacing * typical_size(patch))) {
      send_strays_home(patch, spacing);
      return true;
    }
  }
  return false;
}

template bool mend(Patch<L2>&, const std::vector<Index>&, double);
template bool mend(Patch<Linf>&, const std::vector<Index>&, double);

}  // namespace spread
