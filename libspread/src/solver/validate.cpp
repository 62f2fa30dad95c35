#include "solver/validate.hpp"

#include <sstream>

namespace spread {
namespace {

void check(double value, bool may_be_negative, const char* name, Index point = no_index) {
  if (std::abs(value) <= max_length && (may_be_negative || value >= 0)) return;
  std::ostringstream message;
  message << "the " << name;
  if (point != no_index) message << " of point " << point;
  if (std::isnan(value)) {
    message << " is not a number (NaN)";
  } else if (std::isinf(value)) {
    message << " is infinite";
  } else if (std::abs(value) > max_length) {
    message << " is " << value << ", beyond the limit of " << max_length;
  } else {
    message << " is negative: " << value;
  }
  throw InvalidInput(message.str(), point);
}

}  // namespace

void validate(const Problem& problem, const Options& options) {
  const std::size_t count = problem.home.size();
  if (count > max_points) {
    throw InvalidInput(std::to_string(count) + " points are more than the limit of " +
                       std::to_string(max_points));
  }
  const auto absent_or_whole = [&](std::size_t size) { return size == 0 || size == count; };
  if (problem.radius.size() != count || !absent_or_whole(problem.size.size()) ||
      !absent_or_whole(problem.start.size())) {
    throw InvalidInput("the arrays differ in length");
  }
  check(options.spacing, false, "spacing");
  if (!(options.ceiling >= 0)) throw InvalidInput("the ceiling is negative or not a number");
  for (Index i = 0; i < count; ++i) {
    check(problem.home[i].x, true, "x coordinate", i);
    check(problem.home[i].y, true, "y coordinate", i);
    check(problem.radius[i], false, "radius", i);
    if (!problem.size.empty()) check(problem.size[i], false, "size", i);
    if (!problem.start.empty())
      check(std::abs(problem.start[i].x) / 4 + std::abs(problem.start[i].y) / 4, true, "start", i);
  }
}

}  // namespace spread
