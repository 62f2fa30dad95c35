// From the caller's arrays to symbols.
#pragma once

#include "solver/hide/hide.hpp"
#include "solver/hide/scene.hpp"

namespace spread::hiding {

// The symbols are sorted, so that the order of the rows changes nothing.
template <class M>
Scene<M> make_scene(const Problem& problem, const Options& options, const Hiding& wishes, Control control);

}  // namespace spread::hiding
