// Shows one more symbol by an augmenting path: it takes the place of a shown one, which takes that of
// another, and so on until one finds room of its own. No shown symbol is lost on the way.
#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "solver/hide/shown.hpp"

namespace spread::hiding {

// One way of finding room.
class Room {
 public:
  virtual ~Room() = default;
  // A position in the symbol's disk that is worth trying.
  virtual std::optional<Vec> find(Index symbol) = 0;
  // Shows the symbol at or near that position, or else changes nothing.
  virtual bool enter(Index symbol, Vec at) = 0;
};

// The search is Adaptive A* (Koenig and Likhachev) over stacks: each one learns how far room is at least,
// so that a deep crowd is not searched all over again for every symbol.
template <class M>
class Paths {
 public:
  Paths(Shown<M>& shown, Room& room);

  bool add(Index symbol);
  // The symbols looked at so far.
  double work() const { return work_; }

 private:
  struct Stack {
    Index estimate = 0;  // of the steps from here to room
    Index search = 0;    // the last that reached it
    Index steps = 0;
    Index mover = no_index;      // its symbol that gives up its place
    Index taker = no_index;      // the stack that takes that place
    bool has_no_room = false;    // of its own
    bool leads_nowhere = false;  // nor has any that it can reach
  };
  struct Open {
    Index total;
    Index steps;
    Index stack;
    // Among equals the deepest, which goes straight for room.
    bool operator<(const Open& other) const {
      return std::tie(other.total, steps, other.stack) < std::tie(total, other.steps, stack);
    }
  };

  void reach(Index stack, Index mover, Index taker, Index steps);
  void expand(Index stack);
  bool end_at(Index stack);

  Shown<M>& shown_;
  const Scene<M>& scene_;
  Room& room_;
  std::vector<Stack> stacks_;
  std::vector<Open> open_;
  std::vector<Index> closed_;
  Index search_ = 0;
  double work_ = 0;
};

}  // namespace spread::hiding
