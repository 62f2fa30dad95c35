// A request seen as one list of points, layer after layer.
#pragma once

#include <vector>

#include "place/place.hpp"
#include "project/crs.hpp"

namespace spread::gis {

class Run {
 public:
  explicit Run(const Request& request);

  const Request& request() const { return request_; }
  std::size_t count() const { return first_.back(); }
  std::size_t layer_count() const { return crs_.size(); }
  const PointSet& layer(std::size_t layer) const { return request_.layers[layer]; }
  const Crs& crs(std::size_t layer) const { return crs_[layer]; }
  // Where a layer's points begin in the list.
  std::size_t first(std::size_t layer) const { return first_[layer]; }
  PointRef locate(std::size_t index) const;

  // The points as the solver takes them, with homes as they are and lengths in units of so many metres.
  Problem problem(double unit) const;
  Options options(double unit) const;
  // A pair needs this many metres, times the mean of its sizes if there are any. 0: no spacing.
  double spacing() const { return options(1).spacing; }

 private:
  bool has_sizes() const;

  const Request& request_;
  std::vector<Crs> crs_;
  std::vector<std::size_t> first_;
};

}  // namespace spread::gis
