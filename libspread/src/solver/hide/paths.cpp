#include "solver/hide/paths.hpp"

#include "solver/hide/tuning.hpp"

namespace spread::hiding {

template <class M>
Paths<M>::Paths(Shown<M>& shown, Room& room)
    : shown_(shown), scene_(shown.scene()), room_(room), stacks_(scene_.size()) {}

template <class M>
bool Paths<M>::add(Index symbol) {
  const Index root = scene_[symbol].stack;
  if (stacks_[root].leads_nowhere) return false;
  ++search_;
  open_.clear();
  closed_.clear();
  reach(root, symbol, no_index, 0);
  while (!open_.empty()) {
    scene_.control.check();
    std::pop_heap(open_.begin(), open_.end());
    const Open next = open_.back();
    open_.pop_back();
    Stack& stack = stacks_[next.stack];
    if (!stack.has_no_room && end_at(next.stack)) {
      for (const Index k : closed_) {
        Stack& passed = stacks_[k];
        if (next.steps > passed.steps) passed.estimate = std::max(passed.estimate, next.steps - passed.steps);
      }
      return true;
    }
    stack.has_no_room = true;
    stack.estimate = std::max<Index>(stack.estimate, 1);
    closed_.push_back(next.stack);
    if (work_ < path_work + path_work_per_symbol * scene_.size()) expand(next.stack);
  }
  for (const Index k : closed_) stacks_[k].leads_nowhere = true;
  return false;
}

template <class M>
void Paths<M>::reach(Index stack, Index mover, Index taker, Index steps) {
  Stack& reached = stacks_[stack];
  reached.search = search_;
  reached.steps = steps;
  reached.mover = mover;
  reached.taker = taker;
  open_.push_back({steps + reached.estimate, steps, stack});
  std::push_heap(open_.begin(), open_.end());
}

template <class M>
void Paths<M>::expand(Index stack) {
  const Symbol& taker = scene_[stack];
  const auto offer = [&](Index other) {
    ++work_;
    const Stack& known = stacks_[shown_.stack(other)];
    const Vec at = shown_.at(other);
    if (known.search == search_ || known.leads_nowhere || !scene_.permits(taker, at)) return false;
    if (taker.width <= 2 * shown_.half_width(other) ||
        shown_.is_free(at, taker.width, [&](Index i) { return i != other; }))
      reach(shown_.stack(other), other, stack, stacks_[stack].steps + 1);
    return false;
  };
  shown_.search(taker.home, taker.radius, offer, 0);
}

// Shifts the symbols along the path first, since entering may push them about.
template <class M>
bool Paths<M>::end_at(Index stack) {
  const Index last = stacks_[stack].mover;
  const std::optional<Vec> room = room_.find(last);
  if (!room) return false;
  std::vector<std::pair<Index, Vec>> before;
  Index root = stack;
  for (; stacks_[root].taker != no_index; root = stacks_[root].taker)
    before.emplace_back(stacks_[root].mover, shown_.at(stacks_[root].mover));
  for (const auto& [mover, at] : before) shown_.remove(mover);
  // Two symbols that are wider than those before them may each fit, but not both.
  bool fits = true;
  for (const auto& [mover, at] : before) {
    const Index taker = stacks_[stacks_[scene_[mover].stack].taker].mover;
    fits = fits && shown_.is_free(at, scene_[taker].width);
    shown_.put(taker, at);
  }
  if (fits && room_.enter(last, *room)) return true;
  shown_.remove(stacks_[root].mover);
  for (const auto& [mover, at] : before) shown_.put(mover, at);
  return false;
}

template class Paths<L2>;
template class Paths<Linf>;

}  // namespace spread::hiding
