// From the caller's arrays to the request that the tool would make of the same layer.
#pragma once

#include <spread/spread_gdal.h>

#include <map>
#include <string>

#include "map/options/earlier_run.hpp"
#include "map/options/request.hpp"

namespace spread::capi {

class ArrayInput {
 public:
  // Throws InvalidInput, and what make_request throws.
  ArrayInput(const spread_gdal_points& points, const gis::Settings& settings, Control control);

  const gis::Prepared& prepared() const { return prepared_; }
  const gis::PointSet& layer() const { return prepared_.request.layers.front(); }
  const std::vector<std::string>& notes() const { return notes_; }
  const gis::EarlierRun& earlier() const { return earlier_; }

 private:
  OGRSpatialReferenceH crs_from(const char* text, const std::string& member);
  std::vector<gis::ShapeSet> shapes_from(const spread_gdal_shape* shapes, std::size_t count,
                                         const std::string& member, Control control);

  std::map<std::string, gis::OwnedSrs> systems_;  // the request borrows them
  gis::Prepared prepared_;
  std::vector<std::string> notes_;
  gis::EarlierRun earlier_{nullptr};
};

}  // namespace spread::capi
