// Runs in the search of a large group, whose jams are often small and far apart. Searching each alone spares
// the work of pressing all the rest.
#pragma once

#include <functional>
#include <optional>

#include "solver/patch/patch.hpp"
#include "solver/refine/search/jam.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {

class WindowSearch {
 public:
  // Raises a window towards a spacing, with some work to spend.
  using Search = std::function<Jam(Patch& window, double spacing, double work)>;

  WindowSearch(std::size_t movers, Search search) : movers_(movers), search_(std::move(search)) {}

  // False once the jams have proved to be as large as the group.
  bool promising() const {
    return movers_ >= tuning::smallest_for_windows && step_ > tuning::least_window_step / 2 && failures_ < 4;
  }

  // Takes the layout, which has the spacing `from`, one step towards `goal`. The result may be worse.
  Jam improve(Patch& patch, double from, double goal, double work);

 private:
  std::size_t movers_;
  Search search_;
  double step_ = tuning::first_window_step;
  int failures_ = 0;
};

}  // namespace spread
