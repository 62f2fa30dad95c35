#include "io/layers/leader_layer.hpp"

#include <algorithm>
#include <tuple>

#include "host/gdal_crs.hpp"
#include "io/fields/spr_fields.hpp"
#include "io/layers/reprojection.hpp"
#include "map/earth/leader_line.hpp"

namespace spread::gis {
namespace {

enum Field { layer_field, fid_field, source_fid_field, distance_field, status_field };

bool comes_before(const WrittenLayer::Feature& a, const WrittenLayer::Feature& b) {
  return std::tie(a.position.x, a.position.y, a.fid) < std::tie(b.position.x, b.position.y, b.fid);
}

// Finds the id that a feature has in the output: by its order, or else by its exact position, since the
// formats that reorder features also store coordinates exactly.
class OutputIds {
 public:
  OutputIds(const WrittenLayer& written, std::size_t count) : written_(written.features), count_(count) {}

  std::int64_t find(std::size_t number, Vec position) {
    // When appending, the new features are the last.
    const auto* in_order = written_.size() >= count_ ? &written_[written_.size() - count_ + number] : nullptr;
    if (in_order != nullptr && in_order->position == position) return in_order->fid;
    if (sorted_.empty()) {
      sorted_ = written_;
      std::sort(sorted_.begin(), sorted_.end(), comes_before);
    }
    const auto after = std::upper_bound(sorted_.begin(), sorted_.end(),
                                        WrittenLayer::Feature{position, INT64_MAX}, comes_before);
    if (after != sorted_.begin() && std::prev(after)->position == position) return std::prev(after)->fid;
    return in_order != nullptr ? in_order->fid : OGRNullFID;
  }

 private:
  const std::vector<WrittenLayer::Feature>& written_;
  std::size_t count_;
  std::vector<WrittenLayer::Feature> sorted_;
};

OwnedGeometry line_string(const Segment& segment) {
  OwnedGeometry line(OGR_G_CreateGeometry(wkbLineString));
  OGR_G_SetPointCount(line.get(), 2);
  OGR_G_SetPoint_2D(line.get(), 0, segment.from.x, segment.from.y);
  OGR_G_SetPoint_2D(line.get(), 1, segment.to.x, segment.to.y);
  return line;
}

Presentation in_one_crs(Presentation presentation, const Spreading& spreading) {
  for (std::size_t i = 0; i < spreading.indexes.size(); ++i) {
    if (presentation.crs == nullptr) presentation.crs = defined_or_null(spreading.source_layer(i).crs);
  }
  if (spreading.report.plain_units) presentation.crs = nullptr;
  presentation.crs_is_optional = true;
  return presentation;
}

class LeaderLayer final : public StreamedLayer {
 public:
  LeaderLayer(const std::string& name, const Spreading& spreading, const Arrangement& arrangement,
              const std::vector<WrittenLayer>& written, const Presentation& presentation, Meter& meter)
      : StreamedLayer(new_definition(name), nullptr),
        spreading_(spreading),
        arrangement_(arrangement),
        written_(written),
        presentation_(in_one_crs(presentation, spreading)),
        lines_(crs_of(presentation_.crs)) {
    for (std::size_t i = 0; i < written.size(); ++i) {
      reprojections_.emplace_back(defined_or_null(spreading.source_layer(i).crs), presentation_,
                                  written[i].name);
      ids_.emplace_back(written[i], spreading.indexes[i].fid.size());
    }
    for (PointRef at; !multipart_ && find_moved(at); ++at.point) {
      multipart_ = segments(at).size() > 1;
      meter.check();
    }
    add_field(definition(), "spr_layer", OFTString);
    add_field(definition(), "spr_fid", OFTInteger64);
    add_field(definition(), "spr_srcfid", OFTInteger64);
    add_field(definition(), "spr_dist", OFTReal);
    add_field(definition(), "spr_status", OFTString);
    OGR_FD_SetGeomType(definition(), multipart_ ? wkbMultiLineString : wkbLineString);
    OGR_GFld_SetSpatialRef(OGR_FD_GetGeomFieldDefn(definition(), 0), presentation_.crs);
  }

 private:
  void rewind() override { at_ = {}; }

  OwnedFeature next() override {
    for (; find_moved(at_); ++at_.point) {
      const std::vector<Segment> parts = segments(at_);
      if (parts.empty()) continue;
      OwnedFeature feature = described(at_);
      OGR_F_SetGeometryDirectly(feature.get(), geometry_of(parts).release());
      ++at_.point;
      return feature;
    }
    return nullptr;
  }

  OwnedFeature by_id(GIntBig /*fid*/) override { return nullptr; }  // a line gets its id when it is written
  GIntBig known_count() const override { return -1; }

  const std::vector<Vec>& homes(std::size_t layer) const {
    return arrangement_.prepared.request.layers[layer].home;
  }
  const PlacedSet& placed(std::size_t layer) const { return arrangement_.placement.layers[layer]; }

  // Goes on to the next point that has moved, unless this one has.
  bool find_moved(PointRef& at) const {
    for (; at.layer < written_.size(); at = {at.layer + 1, 0}) {
      for (; at.point < homes(at.layer).size(); ++at.point) {
        if (homes(at.layer)[at.point] != placed(at.layer).position[at.point]) return true;
      }
    }
    return false;
  }

  // None if an end is off the output's map.
  std::vector<Segment> segments(PointRef at) {
    const Vec home = reprojections_[at.layer].point(homes(at.layer)[at.point]);
    const Vec position = reprojections_[at.layer].point(placed(at.layer).position[at.point]);
    return is_finite(home) && is_finite(position) ? lines_.between(home, position) : std::vector<Segment>();
  }

  OwnedGeometry geometry_of(const std::vector<Segment>& parts) const {
    OwnedGeometry geometry =
        multipart_ ? OwnedGeometry(OGR_G_CreateGeometry(wkbMultiLineString)) : line_string(parts[0]);
    for (std::size_t i = 0; multipart_ && i < parts.size(); ++i) {
      OGR_G_AddGeometryDirectly(geometry.get(), line_string(parts[i]).release());
    }
    OGR_G_AssignSpatialReference(geometry.get(), presentation_.crs);
    return geometry;
  }

  OwnedFeature described(PointRef at) {
    const LayerIndex& index = spreading_.indexes[at.layer];
    const std::size_t number = index.feature_of_point(at.point);
    const Vec first_point = reprojections_[at.layer].point(placed(at.layer).position[index.first[number]]);
    const std::int64_t fid =
        written_[at.layer].has_source_ids ? index.fid[number] : ids_[at.layer].find(number, first_point);
    OwnedFeature feature = new_feature();
    OGR_F_SetFieldString(feature.get(), layer_field, written_[at.layer].name.c_str());
    if (fid != OGRNullFID) OGR_F_SetFieldInteger64(feature.get(), fid_field, fid);
    OGR_F_SetFieldInteger64(feature.get(), source_fid_field, index.fid[number]);
    OGR_F_SetFieldDouble(feature.get(), distance_field, placed(at.layer).distance[at.point]);
    OGR_F_SetFieldString(feature.get(), status_field, status_word(placed(at.layer).status[at.point]));
    return feature;
  }

  const Spreading& spreading_;
  const Arrangement& arrangement_;
  const std::vector<WrittenLayer>& written_;
  Presentation presentation_;
  LeaderLines lines_;
  std::vector<Reprojection> reprojections_;
  std::vector<OutputIds> ids_;
  bool multipart_ = false;  // some line is cut at the map's edge
  PointRef at_;
};

}  // namespace

WrittenLayer read_back(OGRLayerH layer, const std::string& name, Meter& meter) {
  if (layer == nullptr) return {name, {}};
  WrittenLayer written{OGR_L_GetName(layer), {}};
  const OnlyFields geometry_alone(layer, {});
  std::vector<OGRGeometryH> points;
  OGR_L_ResetReading(layer);
  while (const OwnedFeature feature = next_feature(layer)) {
    points_of(OGR_F_GetGeometryRef(feature.get()), points);
    const bool located = !points.empty() && is_finite(position_of(points[0]));
    written.features.push_back(
        {located ? position_of(points[0]) : Vec{infinity, infinity}, OGR_F_GetFID(feature.get())});
    meter.check();
  }
  return written;
}

std::unique_ptr<StreamedLayer> make_leader_layer(const std::string& name, const Spreading& spreading,
                                                 const Arrangement& arrangement,
                                                 const std::vector<WrittenLayer>& written,
                                                 const Presentation& presentation, Meter& meter) {
  return std::make_unique<LeaderLayer>(name, spreading, arrangement, written, presentation, meter);
}

}  // namespace spread::gis
