// Gives every pair of a group its spacing with little travel, where that is not hard.
#pragma once

#include "solver/refine/patterns.hpp"

namespace spread {

// Equal disks with nothing else in the way.
template <class M>
bool is_plain_stack(const Patch<M>& patch);

template <class M>
double largest_spacing(const Patch<M>& plain_stack, const Pattern& pattern) {
  return plain_stack.points[0].radius / pattern.radius / plain_stack.points[0].size;
}

// Lays a plain stack out at the spacing. False, and nothing moves, if its radius is too small.
template <class M>
bool apply_pattern(Patch<M>& patch, const Pattern& pattern, double spacing);

// Relaxes the present layout while pulling it towards home. On failure the points are left pressed
// together, which shows how far the group would reach.
template <class M>
bool ease(Patch<M>& patch, double spacing);

// For a layout that has the spacing already, and keeps it.
template <class M>
void ease_if_shorter(Patch<M>& patch, double spacing);

// From home: by a pattern, by relaxation or by a matching, whichever is cheapest and works. Fails as
// `ease` does.
template <class M>
bool fit(Patch<M>& patch, double spacing, Patterns<M>& patterns);

// The same, going on from a permitted layout. On failure the points are left at that layout.
template <class M>
bool fit_from(Patch<M>& patch, const Layout& start, double spacing, Patterns<M>& patterns);

}  // namespace spread
