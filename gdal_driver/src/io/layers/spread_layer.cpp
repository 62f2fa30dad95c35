#include "io/layers/spread_layer.hpp"

#include <algorithm>
#include <numeric>

#include "io/fields/part_homes.hpp"
#include "io/layers/copied_layer.hpp"
#include "io/spreading/tile_grid.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

// The C API would drop or add Z and M.
void set_position(OGRGeometryH point, Vec position) {
  OGRPoint* exact = OGRGeometry::FromHandle(point)->toPoint();
  exact->setX(position.x);
  exact->setY(position.y);
}

void remove_part(OGRGeometryH geometry, OGRGeometryH point) {
  if (point == geometry) return OGR_G_Empty(geometry);
  int part = 0;
  while (OGR_G_GetGeometryRef(geometry, part) != point) ++part;
  OGR_G_RemoveGeometry(geometry, part, TRUE);
}

class SpreadLayer final : public CopiedLayer {
 public:
  // The zooms of one layer take turns with the source. They share `last_reader`.
  SpreadLayer(const ShownLayer& shown, Spreading& spreading, std::size_t layer,
              const Presentation& presentation, std::shared_ptr<SpreadLayer*> last_reader)
      : CopiedLayer(shown.name, spreading, spreading.source_layer(layer), &spreading.indexes[layer],
                    presentation),
        index_(spreading.indexes[layer]),
        arrangement_(spreading.arrangement_at(shown.zoom)),
        given_(arrangement_.prepared.request.layers[layer]),
        placed_(arrangement_.placement.layers[layer]),
        last_reader_(std::move(last_reader)) {
    const MapSettings& settings = arrangement_.prepared.settings;
    if (presentation.tile_extent > 0 && settings.zoom)
      grid_.emplace(settings.zoom->first, presentation.tile_extent);
    const bool keeps_homes =
        index_.has_multipoints && spreading.has_true_homes[layer] && !settings.no_fields && !grid_;
    store_part_homes(GDALMajorObject::ToHandle(this), keeps_homes ? part_homes() : std::vector<PartHome>());
  }

 private:
  void rewind() override {
    CopiedLayer::rewind();
    *last_reader_ = this;
    cursor_ = 0;
  }

  OwnedFeature next() override {
    if (*last_reader_ != this) {
      if (cursor_ >= index_.fid.size()) return nullptr;
      *last_reader_ = this;
      CopiedLayer::rewind();
      if (cursor_ > 0) OGR_L_SetNextByIndex(layer_.handle, static_cast<GIntBig>(cursor_));
    }
    while (const OwnedFeature original = next_feature(layer_.handle)) {
      // Some sources number their features afresh each time, and a query may change their order.
      const GIntBig fid = OGR_F_GetFID(original.get());
      const bool in_step = cursor_ < index_.fid.size() && index_.fid[cursor_] == fid;
      const std::size_t number = in_step ? cursor_ : number_of(fid).value_or(cursor_);
      ++cursor_;
      if (OwnedFeature feature = moved(original.get(), number)) return feature;
    }
    if (cursor_ < index_.fid.size()) fail_on_change();
    return nullptr;
  }

  OwnedFeature by_id(GIntBig fid) override {
    const auto number = number_of(fid);
    if (!number) return nullptr;
    const OwnedFeature original(OGR_L_GetFeature(layer_.handle, fid));
    *last_reader_ = this;
    cursor_ = index_.fid.size();  // the source may go on from anywhere now
    return original ? moved(original.get(), *number) : nullptr;
  }

  GIntBig known_count() const override {
    return presentation_.omits_hidden ? -1 : static_cast<GIntBig>(index_.fid.size());
  }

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

  // Null if the feature is left out.
  OwnedFeature moved(OGRFeatureH original, std::size_t number) {
    if (number >= index_.fid.size()) fail_on_change();
    const Index first = index_.first[number];
    const Index end = index_.first[number + 1];
    SprValues values = skipped_values();
    if (first < end) {
      OGRGeometryH geometry = OGR_F_GetGeometryRef(original);
      move_points(geometry, first, end);
      values = described(first, end);
      for (Index i = first; i < end && presentation_.omits_hidden; ++i) {
        if (placed_.status[i] == Status::hidden) remove_part(geometry, points_[i - first]);
      }
      if (OGR_G_IsEmpty(geometry) != 0) return nullptr;
    }
    OwnedFeature feature = converted(original);
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature.get());
    schema_.set_spr_values(feature.get(), geometry != nullptr ? values : skipped_values());
    if (!grid_ || geometry == nullptr) return feature;
    put_on_grid(*grid_, geometry);
    return OGR_G_IsEmpty(geometry) == 0 ? std::move(feature) : nullptr;
  }

  void move_points(OGRGeometryH geometry, Index first, Index end) {
    points_of(geometry, points_);
    if (points_.size() != end - first) fail_on_change();
    for (Index i = first; i < end; ++i) {
      if (!index_.spread_before && position_of(points_[i - first]) != given_.home[i]) fail_on_change();
      set_position(points_[i - first], placed_.position[i]);
    }
  }

  SprValues described(Index first, Index end) const {
    const Index point = placed_.furthest(first, end);
    const PartHome ends = as_written(point, OGR_G_GetZ(points_[point - first], 0));
    const Prepared& prepared = arrangement_.prepared;
    SprValues values =
        spr_values(placed_, point, prepared.radius_applied(given_, point), ends.home, ends.position);
    values.size = prepared.size_to_draw(given_, point, arrangement_.placement.figures.size_factor);
    if (!placed_.count.empty())
      values.count = std::accumulate(placed_.count.begin() + first, placed_.count.begin() + end, 0.0);
    return values;
  }

  PartHome as_written(Index point, double z) const {
    const Vec home = reprojections_[0].point(given_.home[point], z);
    const bool kept = placed_.position[point] == given_.home[point];
    return {kept ? home : as_stored(reprojections_[0].point(placed_.position[point], z)), home};
  }

  // Of each multipoint that has moved.
  std::vector<PartHome> part_homes() const {
    std::vector<PartHome> parts;
    for (std::size_t number = 0; number < index_.fid.size(); ++number) {
      const Index first = index_.first[number];
      const Index end = index_.first[number + 1];
      if (end - first < 2 || placed_.distance[placed_.furthest(first, end)] == 0) continue;
      for (Index i = first; i < end; ++i) {
        const PartHome part = as_written(i, 0);
        if (is_finite(part.position) && is_finite(part.home)) parts.push_back(part);
      }
    }
    return parts;
  }

  void put_on_grid(const TileGrid& grid, OGRGeometryH geometry) {
    points_of(geometry, points_);
    for (OGRGeometryH point : points_) {
      if (const std::optional<Vec> node = grid.snapped(position_of(point))) {
        set_position(point, *node);
        continue;
      }
      CPLError(CE_Warning, CPLE_AppDefined,
               "tiles end at 85.05 degrees north and south, and points beyond are left out");
      remove_part(geometry, point);
    }
  }

  Vec as_stored(Vec p) const {
    if (grid_) return grid_->snapped(p).value_or(p);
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
  const Arrangement& arrangement_;
  const PointSet& given_;
  const PlacedSet& placed_;
  std::shared_ptr<SpreadLayer*> last_reader_;
  std::optional<TileGrid> grid_;
  std::size_t cursor_ = 0;
  std::vector<std::size_t> by_fid_;  // made when it is first needed
  std::vector<OGRGeometryH> points_;
};

}  // namespace

std::size_t add_spread_layers(StreamedDataset& dataset, Spreading& spreading,
                              const Presentation& presentation, std::span<const ShownLayer> layers) {
  const std::vector<LayerIndex>& indexes = spreading.indexes;
  std::vector<std::shared_ptr<SpreadLayer*>> last_readers(indexes.size());
  std::size_t features = 0;
  for (const ShownLayer& shown : layers) {
    const auto is_it = [&](const LayerIndex& index) { return index.source_layer == shown.source_layer; };
    const std::size_t spread = std::find_if(indexes.begin(), indexes.end(), is_it) - indexes.begin();
    if (spread == indexes.size()) {
      const SourceLayer& layer = spreading.source->layers()[shown.source_layer];
      dataset.add(std::make_unique<CopiedLayer>(shown.name, spreading, layer, nullptr, presentation));
      continue;
    }
    if (!last_readers[spread]) last_readers[spread] = std::make_shared<SpreadLayer*>();
    dataset.add(std::make_unique<SpreadLayer>(shown, spreading, spread, presentation, last_readers[spread]));
    features += indexes[spread].fid.size();
  }
  return features;
}

void add_spread_layers(StreamedDataset& dataset, Spreading& spreading, const Presentation& presentation) {
  std::optional<Zooms> zooms = spreading.arrangements.at(0).prepared.settings.zoom;
  if (zooms) zooms->last += static_cast<int>(spreading.arrangements.size()) - 1;
  add_spread_layers(dataset, spreading, presentation,
                    shown_layers(*spreading.source, spreading.indexes, zooms));
}

}  // namespace spread::gis
