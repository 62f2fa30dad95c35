#include "io/layers/spread_layer.hpp"

#include <algorithm>
#include <numeric>

#include "io/layers/reprojection.hpp"
#include "io/layers/schema.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

// A layer that is not spread: only its fields are chosen, and its geometry reprojected.
class CopiedLayer : public StreamedLayer {
 public:
  CopiedLayer(const std::string& name, Spreading& spreading, const SourceLayer& layer,
              const LayerIndex* index, Presentation presentation)
      : StreamedLayer(new_definition(name), layer.handle),
        layer_(layer),
        presentation_(std::move(presentation)),

        schema_(definition(), *spreading.source, layer, index, presentation_, spreading.report.warnings) {
    OGRFeatureDefnH original = OGR_L_GetLayerDefn(layer.handle);
    for (int i = 0; i < OGR_FD_GetGeomFieldCount(original); ++i) {
      OGRGeomFieldDefnH field = OGR_FD_GetGeomFieldDefn(original, i);
      reprojections_.emplace_back(i == 0 || layer.crs_is_assigned ? layer.crs : OGR_GFld_GetSpatialRef(field),
                                  presentation_, layer.name);
      add_geometry_field(definition(), field, reprojections_.back().crs(),
                         index != nullptr || reprojections_.back().transforms());
    }
    OGR_L_ResetReading(layer.handle);
  }

 protected:
  void rewind() override { OGR_L_ResetReading(layer_.handle); }

  OwnedFeature next() override {
    const OwnedFeature original = next_feature(layer_.handle);
    return original ? converted(original.get()) : nullptr;
  }

  OwnedFeature by_id(GIntBig fid) override {
    const OwnedFeature original(OGR_L_GetFeature(layer_.handle, fid));
    return original ? converted(original.get()) : nullptr;
  }

  GIntBig known_count() const override {
    const bool fast = OGR_L_TestCapability(layer_.handle, OLCFastFeatureCount) != 0;
    return fast ? OGR_L_GetFeatureCount(layer_.handle, FALSE) : -1;
  }

  OwnedFeature converted(OGRFeatureH original) {
    OwnedFeature feature = new_feature();
    OGR_F_SetFID(feature.get(), OGR_F_GetFID(original));
    schema_.move_attributes(original, feature.get());
    if (const char* native = OGR_F_GetNativeData(original)) {
      OGR_F_SetNativeData(feature.get(), native);
      OGR_F_SetNativeMediaType(feature.get(), OGR_F_GetNativeMediaType(original));
    }
    if (const char* style = OGR_F_GetStyleString(original)) OGR_F_SetStyleString(feature.get(), style);
    for (int i = 0; i < static_cast<int>(reprojections_.size()); ++i) {
      OwnedGeometry geometry(OGRGeometry::ToHandle(OGRFeature::FromHandle(original)->StealGeometry(i)));
      if (!geometry) continue;
      geometry = reprojections_[i].geometry(std::move(geometry));
      if (!geometry) cannot_write(original, "its geometry, which cannot be reprojected to the output's CRS");
      OGR_F_SetGeomFieldDirectly(feature.get(), i, geometry.release());
    }
    OGRGeometryH main = OGR_F_GetGeometryRef(feature.get());
    if (presentation_.needs_geometry && (main == nullptr || OGR_G_IsEmpty(main) != 0)) {
      cannot_write(original, "the whole feature, since it has no geometry and this format needs one");
    }
    schema_.set_geometry_columns(feature.get());
    return feature;
  }

  const SourceLayer& layer_;
  Presentation presentation_;

  Schema schema_;
  std::vector<Reprojection> reprojections_;  // one for each geometry field

 private:
  void cannot_write(OGRFeatureH feature, const char* loss) {
    const std::string problem =
        describe_feature(OGR_F_GetFID(feature), layer_.name) + ": the output would lack " + loss;
    if (!presentation_.skip_failures) throw std::runtime_error(problem + "; -skipfailures accepts that");
    CPLError(CE_Warning, CPLE_AppDefined, "-skipfailures passed over %s", problem.c_str());
  }
};

class SpreadLayer final : public CopiedLayer {
 public:
  SpreadLayer(const std::string& name, Spreading& spreading, std::size_t layer,
              const Presentation& presentation)
      : CopiedLayer(name, spreading, spreading.source_layer(layer), &spreading.indexes[layer], presentation),
        index_(spreading.indexes[layer]),
        given_(spreading.prepared.request.layers[layer]),
        placed_(spreading.placement.layers[layer]) {}

 private:
  void rewind() override {
    CopiedLayer::rewind();
    cursor_ = 0;
  }

  OwnedFeature next() override {
    const OwnedFeature original = next_feature(layer_.handle);
    if (!original && cursor_ < index_.fid.size()) fail_on_change();
    if (!original) return nullptr;
    // Some sources number their features afresh each time, and a query may change their order.
    const GIntBig fid = OGR_F_GetFID(original.get());
    const bool in_step = cursor_ < index_.fid.size() && index_.fid[cursor_] == fid;
    const std::size_t number = in_step ? cursor_ : number_of(fid).value_or(cursor_);
    ++cursor_;
    return moved(original.get(), number);
  }

  OwnedFeature by_id(GIntBig fid) override {
    const auto number = number_of(fid);
    if (!number) return nullptr;
    const OwnedFeature original(OGR_L_GetFeature(layer_.handle, fid));
    cursor_ = index_.fid.size();  // the source may go on from anywhere now
    return original ? moved(original.get(), *number) : nullptr;
  }

  GIntBig known_count() const override { return static_cast<GIntBig>(index_.fid.size()); }

  std::optional<std::size_t> number_of(GIntBig fid) {
    const auto& ids = index_.fid;
    if (by_fid_.empty()) {
      by_fid_.resize(ids.size());
      std::iota(by_fid_.begin(), by_fid_.end(), 0);
      std::stable_sort(by_fid_.begin(), by_fid_.end(), [&](auto a, auto b) { return ids[a] < ids[b]; });
    }
    const auto found =
        std::partition_point(by_fid_.begin(), by_fid_.end(), [&](auto i) { return ids[i] < fid; });
    return found != by_fid_.end() && ids[*found] == fid ? std::optional(*found) : std::nullopt;
  }

  OwnedFeature moved(OGRFeatureH original, std::size_t number) {
    if (number >= index_.fid.size()) fail_on_change();
    const Index first = index_.first[number];
    const Index end = index_.first[number + 1];
    const SprValues values = first < end ? move_points(original, first, end) : skipped_values();
    OwnedFeature feature = converted(original);
    schema_.set_spr_values(feature.get(),
                           OGR_F_GetGeometryRef(feature.get()) != nullptr ? values : skipped_values());
    return feature;
  }

  SprValues move_points(OGRFeatureH original, Index first, Index end) {
    points_of(OGR_F_GetGeometryRef(original), points_);
    if (points_.size() != end - first) fail_on_change();
    for (Index i = first; i < end; ++i) {
      OGRGeometryH point = points_[i - first];
      if (!index_.spread_before && position_of(point) != given_.home[i]) fail_on_change();
      // The C API would drop or add Z and M.
      OGRPoint* exact = OGRGeometry::FromHandle(point)->toPoint();
      exact->setX(placed_.position[i].x);
      exact->setY(placed_.position[i].y);
    }
    const Index shown = placed_.furthest(first, end);
    const double z = OGR_G_GetZ(points_[shown - first], 0);
    const Vec home = reprojections_[0].point(given_.home[shown], z);
    const bool kept = placed_.position[shown] == given_.home[shown];
    const Vec position = kept ? home : as_stored(reprojections_[0].point(placed_.position[shown], z));
    return spr_values(placed_, shown, given_.radius[shown], home, position);
  }

  Vec as_stored(Vec p) const {
    if (!presentation_.decimals) return p;
    const double steps = std::pow(10.0, *presentation_.decimals);
    return {std::round(p.x * steps) / steps, std::round(p.y * steps) / steps};
  }

  [[noreturn]] void fail_on_change() const {
    throw std::runtime_error(
        "layer " + in_quotes(layer_.name) +
        " gave other features when it was read a second time: it is being changed, or is a "
        "stream or a query that cannot be repeated");
  }

  const LayerIndex& index_;
  const PointSet& given_;
  const PlacedSet& placed_;
  std::size_t cursor_ = 0;
  std::vector<std::size_t> by_fid_;  // made when it is first needed
  std::vector<OGRGeometryH> points_;
};

}  // namespace

void add_spread_layers(StreamedDataset& dataset, Spreading& spreading, const Presentation& presentation,
                       const std::vector<std::string>& names) {
  const std::vector<SourceLayer>& layers = spreading.source->layers();
  std::size_t spread = 0;
  for (std::size_t i = 0; i < layers.size(); ++i) {
    const std::string& name = names.empty() ? layers[i].name : names[i];
    if (spread < spreading.indexes.size() && spreading.indexes[spread].source_layer == i) {
      dataset.add(std::make_unique<SpreadLayer>(name, spreading, spread++, presentation));
    } else {
      dataset.add(std::make_unique<CopiedLayer>(name, spreading, layers[i], nullptr, presentation));
    }
  }
}

}  // namespace spread::gis
