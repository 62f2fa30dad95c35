// In a large group, jams are often small and far apart. Each is then best searched alone.
#pragma once

#include <functional>
#include <optional>

#include "solver/patch.hpp"
#include "solver/refine/jam.hpp"

namespace spread {

template <class M>
class LocalSearch {
 public:
  // Raises a spot towards a spacing, with some work to spend.
  using Search = std::function<Jam(Patch<M>& spot, double spacing, double work)>;

  LocalSearch(std::size_t movers, Search search) : movers_(movers), search_(std::move(search)) {}

  // False once the jams have proved to be as large as the group.
  bool promising() const { return movers_ >= 300 && step_ > 0.005 && failures_ < 4; }

  // Takes the layout, which has the spacing `from`, one step towards `goal`. The result may be worse.
  Jam improve(Patch<M>& patch, double from, double goal, double work);

 private:
  std::size_t movers_;
  Search search_;
  double step_ = 0.1;
  int failures_ = 0;
};

}  // namespace spread
