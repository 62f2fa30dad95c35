#include "map/request/point_list.hpp"

#include <algorithm>

#include "solver/runtime/buffer.hpp"

namespace spread::gis {
namespace {

template <class T>
std::vector<T> joined(const std::vector<const PointSet*>& layers, std::vector<T> PointSet::*values, T blank) {
  std::vector<T> all;
  if (std::all_of(layers.begin(), layers.end(), [&](const PointSet* set) { return (set->*values).empty(); }))
    return all;
  for (const PointSet* set : layers) {
    const std::size_t end = all.size() + set->home.size();
    all.insert(all.end(), (set->*values).begin(), (set->*values).end());
    all.resize(end, blank);
  }
  return all;
}

}  // namespace

PointList::PointList(const Request& request) : request_(request) {
  for (const PointSet& set : request.layers) add(set);
}

PointList::PointList(const Request& request, std::span<const std::size_t> layers, bool on_the_map)
    : request_(request), on_the_map_(on_the_map) {
  for (const std::size_t layer : layers) add(request.layers[layer]);
}

void PointList::add(const PointSet& set) {
  layers_.push_back(&set);
  crs_.push_back(set.home.empty() ? Crs() : set.crs);
  first_.push_back(first_.back() + set.home.size());
}

PointRef PointList::locate(std::size_t index) const {
  const std::size_t layer = std::upper_bound(first_.begin(), first_.end(), index) - first_.begin() - 1;
  return {layer, static_cast<Index>(index - first_[layer])};
}

std::vector<std::vector<std::size_t>> PointList::groups() const {
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t layer = 0; layer < layer_count(); ++layer) {
    if (layers_[layer]->home.empty()) continue;
    const Crs& crs = crs_[layer];
    auto group = std::find_if(groups.begin(), groups.end(), [&](const std::vector<std::size_t>& members) {
      const Crs& other = crs_[members.front()];
      return crs.is_located() == other.is_located() && (crs.is_located() || crs.unit() == other.unit());
    });
    if (group == groups.end()) group = groups.emplace(crs.is_located() ? groups.begin() : groups.end());
    group->push_back(layer);
  }
  return groups;
}

// A geographic layer's datum is the likeliest to serve the whole world.
Crs PointList::geographic() const {
  const auto first =
      std::find_if(crs_.begin(), crs_.end(), [](const Crs& crs) { return crs.is_geographic(); });
  const Crs& chosen = first != crs_.end() ? *first : crs(0);
  return chosen.is_located() ? chosen.geographic() : Crs();
}

Crs PointList::crs_of(const ShapeSet& set) const {
  return set.crs.is_located() && crs(0).is_located() ? set.crs : crs(0);
}

bool PointList::has_sizes() const {
  return std::any_of(layers_.begin(), layers_.end(), [](const PointSet* set) { return !set->size.empty(); });
}

std::vector<double> PointList::priorities() const { return joined(layers_, &PointSet::priority, -infinity); }

std::vector<std::int32_t> PointList::point_groups() const { return joined(layers_, &PointSet::group, -1); }

double PointList::size_of(const PointSet& set, std::size_t point) const {
  return (set.size.empty() ? request_.spacing : set.size[point]) + request_.margin;
}

Problem PointList::problem(double unit) const {
  Problem problem;
  reserve_large(problem.home, count());
  reserve_large(problem.radius, count());
  for (const PointSet* set : layers_) {
    problem.home.insert(problem.home.end(), set->home.begin(), set->home.end());
    for (const double radius : set->radius) problem.radius.push_back(radius / unit);
  }
  if (!has_sizes()) return problem;
  problem.size.reserve(count());
  for (const PointSet* set : layers_) {
    for (std::size_t i = 0; i < set->home.size(); ++i) problem.size.push_back(size_of(*set, i));
  }
  return problem;
}

Options PointList::options(double unit) const {
  const double spacing = has_sizes() ? 1 : request_.spacing + request_.margin;
  return {.metric = request_.metric, .method = request_.method, .spacing = spacing / unit};
}

double PointList::usual_need() const {
  const bool spaced = spacing() > 0;
  std::vector<double> sample;
  for (std::size_t index = 0; index < count(); index += count() / 1000 + 1) {
    const PointRef at = locate(index);
    const double need = spaced ? size_of(layer(at.layer), at.point) : layer(at.layer).radius[at.point] / 10;
    if (need > 0) sample.push_back(need);
  }
  std::sort(sample.begin(), sample.end());
  return sample.empty() ? 0 : sample[sample.size() / 2];
}

}  // namespace spread::gis
