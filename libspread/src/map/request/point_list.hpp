// Some layers of a request, seen as one list of points.
#pragma once

#include <span>
#include <vector>

#include "map/request/placement.hpp"

namespace spread::gis {

inline Status status_of(bool crowded, bool moved) {
  if (crowded) return Status::crowded;
  return moved ? Status::moved : Status::kept;
}

class PointList {
 public:
  explicit PointList(const Request& request);
  // The layers are numbered afresh. Unless they are `on_the_map`, its CRS and its shapes are not theirs.
  PointList(const Request& request, std::span<const std::size_t> layers, bool on_the_map);

  const Request& request() const { return request_; }
  Crs map_crs() const { return on_the_map_ ? request_.map_crs : Crs(); }
  std::span<const ShapeSet> within() const { return shapes(request_.within); }
  std::span<const ShapeSet> avoid() const { return shapes(request_.avoid); }

  std::size_t count() const { return first_.back(); }
  std::size_t layer_count() const { return layers_.size(); }
  const PointSet& layer(std::size_t layer) const { return *layers_[layer]; }
  const Crs& crs(std::size_t layer) const { return crs_[layer]; }
  // Where a layer's points begin in the list.
  std::size_t first(std::size_t layer) const { return first_[layer]; }
  PointRef locate(std::size_t index) const;
  // The layers that can share a map: first all located ones, then those with the same plain units.
  std::vector<std::vector<std::size_t>> groups() const;
  // The longitude and latitude that all layers are compared in; none if they are not located.
  Crs geographic() const;
  // That of the points, unless both are located.
  Crs crs_of(const ShapeSet& set) const;

  // The points as the solver takes them, with homes as they are and lengths in units of so many metres.
  Problem problem(double unit) const;
  Options options(double unit) const;
  // A pair needs this many metres, times the mean of its sizes if there are any. 0: no spacing.
  double spacing() const { return options(1).spacing; }
  bool has_sizes() const;
  bool hides() const { return request_.if_crowded == IfCrowded::hide && spacing() > 0; }
  // Each is empty, or has an entry for each point.
  std::vector<double> priorities() const;
  std::vector<std::int32_t> point_groups() const;
  // The metres that a usual pair needs; with no spacing, a tenth of a usual radius.
  double usual_need() const;

 private:
  void add(const PointSet& set);
  std::span<const ShapeSet> shapes(std::span<const ShapeSet> all) const {
    return all.first(on_the_map_ ? all.size() : 0);
  }
  double size_of(const PointSet& set, std::size_t point) const;

  const Request& request_;
  bool on_the_map_ = true;
  std::vector<const PointSet*> layers_;
  std::vector<Crs> crs_;
  std::vector<std::size_t> first_{0};
};

}  // namespace spread::gis
