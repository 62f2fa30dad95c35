// Runs after all else, and keeps the promise that a point moves only for a reason.
#pragma once

#include "solver/patch/patch.hpp"

namespace spread {

// Afterwards no point could go straight home and have the spacing there. No gap falls below the spacing.
void send_strays_home(Patch& patch, double spacing);

// The same for points that are only in each other's way, and can go if they all go at once.
void send_bystanders_home(Patch& patch, double spacing);

}  // namespace spread
