// Sends home the points that have no reason to be away.
#pragma once

#include "solver/patch.hpp"

namespace spread {

// Afterwards no point could go straight home and have the spacing there. No gap falls below the spacing.
template <class M>
void send_strays_home(Patch<M>& patch, double spacing);

// The same for points that are only in each other's way, and can go if they all go at once.
template <class M>
void send_bystanders_home(Patch<M>& patch, double spacing);

}  // namespace spread
