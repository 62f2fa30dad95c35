#include "place/run.hpp"

#include <algorithm>

namespace spread::gis {

Run::Run(const Request& request) : request_(request), first_{0} {
  for (const PointSet& set : request.layers) {
    crs_.emplace_back(set.crs);
    first_.push_back(first_.back() + set.home.size());
  }
}

PointRef Run::locate(std::size_t index) const {
  const std::size_t layer = std::upper_bound(first_.begin(), first_.end(), index) - first_.begin() - 1;
  return {layer, static_cast<Index>(index - first_[layer])};
}

bool Run::has_sizes() const {
  return std::any_of(request_.layers.begin(), request_.layers.end(),
                     [](const PointSet& set) { return !set.size.empty(); });
}

Problem Run::problem(double unit) const {
  Problem problem;
  problem.home.reserve(count());
  problem.radius.reserve(count());
  for (const PointSet& set : request_.layers) {
    problem.home.insert(problem.home.end(), set.home.begin(), set.home.end());
    for (const double radius : set.radius) problem.radius.push_back(radius / unit);
  }
  if (!has_sizes()) return problem;
  problem.size.reserve(count());
  for (const PointSet& set : request_.layers) {
    for (std::size_t i = 0; i < set.home.size(); ++i) {
      problem.size.push_back((set.size.empty() ? request_.spacing : set.size[i]) + request_.margin);
    }
  }
  return problem;
}

Options Run::options(double unit) const {
  const double spacing = has_sizes() ? 1 : request_.spacing + request_.margin;
  return {.metric = request_.metric, .method = request_.method, .spacing = spacing / unit};
}

}  // namespace spread::gis
