// Brings packed symbols nearer to their homes, by handing them to solve().
#pragma once

#include "solver/hide/shown.hpp"

namespace spread::hiding {

// A crowd with nothing hidden is solved afresh, and the others go on from where they stand. No shown
// symbol is lost.
template <class M>
void shorten_moves(Shown<M>& shown, const Problem& problem, const Options& options, Control control);

}  // namespace spread::hiding
