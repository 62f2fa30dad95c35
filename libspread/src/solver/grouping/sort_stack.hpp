// Sorts the points of one stack over the places that they hold, so that each group lies in one piece.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "solver/geometry/vec.hpp"

namespace spread::grouping {

// Whether a point may go to the place that another had at first.
using MayTake = std::function<bool(Index point, Index place)>;

// Point k has the group group[k] and stands at at[k]. Returns for each point its new place.
std::vector<Index> sort_stack(const std::vector<std::int32_t>& group, const std::vector<Vec>& at,
                              const MayTake& may_take);

}  // namespace spread::grouping
