// The last step, which keeps the promises that a user can check by eye.
#pragma once

#include "solver/hide/shown.hpp"

namespace spread::hiding {

// Afterwards no moved symbol has room at home, and no hidden one has room in its disk, not even if all
// those of later ranks gave way.
template <class M>
void put_back(Shown<M>& shown);

}  // namespace spread::hiding
