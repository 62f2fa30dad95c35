// Runs first on every group, and is all that most need: gives every pair its spacing with little travel,
// where that is not hard.
#pragma once

#include "solver/refine/fit/patterns.hpp"

namespace spread {

// Equal disks with nothing else in the way.
bool is_plain_stack(const Patch& patch);

inline double largest_spacing(const Patch& plain_stack, const Pattern& pattern) {
  return plain_stack.points[0].radius / pattern.radius / plain_stack.points[0].size;
}

// Lays a plain stack out at the spacing. False, and nothing moves, if its radius is too small.
bool apply_pattern(Patch& patch, const Pattern& pattern, double spacing);

// Relaxes the present layout while pulling it towards home. On failure the points are left pressed
// together, which shows how far the group would reach.
bool relax_towards_home(Patch& patch, double spacing);

// For a layout that has the spacing already, and keeps it.
void relax_if_shorter(Patch& patch, double spacing);

// Only matches the group to a lattice, which shows how far it will reach. False if it cannot fit.
bool sketch(Patch& patch, double spacing);

// From home: by a pattern, by relaxation or by a matching, whichever is cheapest and works. Fails as
// `relax_towards_home` does.
bool fit(Patch& patch, double spacing, Patterns& patterns);

// The same, going on from a permitted layout. On failure the points are left at that layout.
bool fit_from(Patch& patch, const Layout& start, double spacing, Patterns& patterns);

}  // namespace spread
