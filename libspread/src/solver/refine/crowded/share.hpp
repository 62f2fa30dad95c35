// Runs on a group that cannot have its spacing, and gains most of its clearance. Each point has a spacing of
// its own, which grows until its neighbours press on it; the smaller it is, the harder it presses back. So a
// tight spot ends evenly packed, and takes nothing from the points that could stand clear of it.
#pragma once

#include "solver/patch/patch.hpp"

namespace spread {

struct Sharing {
  double least;  // of a point's own spacing; a few may still end with less room
  double most;
  double overlap;  // at the first stage, over a point's own spacing: the more, the further points get
  int steps;       // of each stage
};

// Goes on from the present layout.
void share_room(Patch& patch, const Sharing& sharing);

}  // namespace spread
