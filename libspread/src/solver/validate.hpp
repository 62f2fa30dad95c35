#pragma once

#include "solver/solve.hpp"

namespace spread {

// Throws InvalidInput, naming the first value that the solver cannot take.
void validate(const Problem& problem, const Options& options);

}  // namespace spread
