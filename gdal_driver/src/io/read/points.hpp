// The first pass over a source: it keeps the coordinates, radii and sizes, and no other attribute.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/read/source.hpp"
#include "map/request/earlier_run.hpp"

namespace spread::gis {

// Which points belong to which feature of a layer, in reading order.
struct LayerIndex {
  std::size_t source_layer = 0;
  std::vector<std::int64_t> fid;
  std::vector<Index> first =
      std::vector<Index>(1);   // each feature's first point, and then the number of points
  bool spread_before = false;  // its spr_ fields are Spread's own
  bool has_multipoints = false;
  bool has_other_shapes = false;
  bool has_z = false, has_m = false;

  std::size_t feature_of_point(Index point) const;
  std::int64_t fid_of_point(Index point) const { return fid.at(feature_of_point(point)); }
};

// The first three have an entry for each point layer. Radii and sizes are raw, as make_request takes
// them.
struct SourcePoints {
  std::vector<LayerIndex> indexes;
  std::vector<PointSet> sets;
  std::vector<EarlierRun> earlier_runs;
  std::vector<std::string> group_names;
  std::size_t skipped = 0;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

SourcePoints read_points(const Source& source, const MapSettings& settings, Meter meter);

// Replaces `points` with those of a point or a multipoint that are not empty. The geometry may be null.
void points_of(OGRGeometryH geometry, std::vector<OGRGeometryH>& points);

inline Vec position_of(OGRGeometryH point) { return {OGR_G_GetX(point, 0), OGR_G_GetY(point, 0)}; }

// "feature 7 of 'wells'"
std::string describe_feature(std::int64_t fid, const std::string& layer);

}  // namespace spread::gis
