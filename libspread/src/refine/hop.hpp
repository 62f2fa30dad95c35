// No push takes a point from one hole between pinned points to another. A hop does.
#pragma once

#include "refine/jam.hpp"

namespace spread {

// Moves the tightest point to a wider hole in its disk, again and again, until one finds none.
template <class M>
Jam hop_to_holes(Patch<M>& patch, double goal, double work);

}  // namespace spread
