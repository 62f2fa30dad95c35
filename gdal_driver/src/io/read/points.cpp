#include "io/read/points.hpp"

#include <algorithm>
#include <cmath>

#include "host/gdal_crs.hpp"
#include "io/fields/spr_fields.hpp"
#include "io/read/own_values.hpp"
#include "io/tables/degrees.hpp"
#include "map/place/check.hpp"
#include "map/text/numbers.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

bool may_hold_points(OGRLayerH layer) {
  const OGRwkbGeometryType type = wkbFlatten(OGR_L_GetGeomType(layer));
  return is_point_type(type) || type == wkbUnknown || type == wkbGeometryCollection;
}

// Tells a layer whose axes are exchanged from one with a few bad latitudes.
class SwapCheck {
 public:
  void add(Vec home) {
    ++points_;
    beyond_pole_ += std::abs(home.y) > 90 ? 1 : 0;
    unswappable_ += std::abs(home.x) <= 90 && std::abs(home.y) <= 360 ? 0 : 1;
  }
  bool is_swapped() const { return looks_swapped(points_, beyond_pole_, unswappable_); }

 private:
  std::size_t points_ = 0, beyond_pole_ = 0, unswappable_ = 0;
};

class LayerReader {
 public:
  LayerReader(const Source& source, std::size_t number, const MapSettings& settings, SourcePoints& all,
              GroupNumbers& groups)
      : source_(source),
        layer_(source.layers()[number]),
        all_(all),
        bad_is_blank_(settings.skip_failures),
        words_(settings.words),
        set_{crs_of(layer_.crs), {}, {}, {}},
        earlier_run_(set_.crs),
        own_(layer_.handle, settings, source.opened().has_decimal_commas, groups) {
    index_.source_layer = number;
    for (std::size_t i = 0; i < earlier_.size(); ++i)
      earlier_.at(i) = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer_.handle), spr_names.at(i));
    index_.spread_before = std::min({earlier_[0], earlier_[1], earlier_[2], earlier_[3]}) >= 0;
  }

  void read(Meter meter) {
    std::vector<int> wanted = own_.fields();
    wanted.insert(wanted.end(), earlier_.begin(), earlier_.end());
    std::optional<OnlyFields> only;
    if (!source_.is_filtered()) only.emplace(layer_.handle, wanted);  // a filter may need any field

    const bool countable =
        !source_.is_filtered() && OGR_L_TestCapability(layer_.handle, OLCFastFeatureCount) != 0;
    const double declared = countable ? OGR_L_GetFeatureCount(layer_.handle, FALSE) : -1;
    if (declared > 0 && is_point_type(OGR_L_GetGeomType(layer_.handle))) reserve(declared);
    try {
      OGR_L_ResetReading(layer_.handle);
      while (const OwnedFeature feature = next_feature(layer_.handle)) {
        add(feature.get());
        const double count = index_.fid.size();
        if (index_.fid.size() % 16 == 0) meter.report(count / (declared > 0 ? declared : count + 1e5));
      }
      own_.move_to(set_);
    } catch (const BadCell& error) {
      throw std::invalid_argument(describe_feature(index_.fid_of_point(error.index), layer_.name) + ": " +
                                  error.what());
    }
    // Other formats count deleted features too, or keep a count that may be stale.
    if (index_.fid.size() < declared && driver_name(source_.dataset()) == "FlatGeobuf") {
      throw std::runtime_error("layer " + in_quotes(layer_.name) + " is cut short: it ends after " +
                               counted(index_.fid.size(), "feature") + " of " + counted(declared, ""));
    }
    if (set_.crs.is_geographic() && set_.crs.full_turn() < 361 && swap_check_.is_swapped()) {
      throw std::invalid_argument("the latitudes of " + in_quotes(layer_.name) +
                                  " go beyond 90, so longitude and latitude seem to be swapped: pass " +
                                  open_option(words_, "SWAP_XY", source_.is_swapped() ? "NO" : "YES"));
    }
    if (!set_.home.empty() || is_point_type(OGR_L_GetGeomType(layer_.handle)) || index_.fid.empty()) keep();
  }

 private:
  // A corrupt file may declare any number.
  void reserve(double declared) {
    const auto count = static_cast<std::size_t>(std::min(declared, 2e7));
    index_.fid.reserve(count);
    index_.first.reserve(count + 1);
    set_.home.reserve(count);
    own_.reserve(count);
  }

  void add(OGRFeatureH feature) {
    index_.fid.push_back(OGR_F_GetFID(feature));
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    points_of(geometry, points_);
    if (geometry != nullptr) {
      const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
      index_.has_multipoints |= type == wkbMultiPoint;
      index_.has_other_shapes |= !is_point_type(type);
      index_.has_z |= OGR_G_Is3D(geometry) != 0;
      index_.has_m |= OGR_G_IsMeasured(geometry) != 0;
    }
    const std::size_t first = set_.home.size();
    if (first + points_.size() > max_points) {
      throw std::invalid_argument("there are more than " + counted(max_points, "point"));
    }
    for (OGRGeometryH point : points_) swap_check_.add(set_.home.emplace_back(position_of(point)));
    const auto is_good = [&](Vec home) { return is_usable(set_.crs, home); };
    if (bad_is_blank_ && !std::all_of(set_.home.begin() + first, set_.home.end(), is_good))
      set_.home.resize(first);
    index_.first.push_back(set_.home.size());

    if (set_.home.size() == first) {
      ++skipped_;
      return;
    }
    for (std::size_t i = first; i < set_.home.size(); ++i) own_.add(feature);
    if (index_.spread_before) go_back_home(feature, first);
  }

  double earlier_value(OGRFeatureH feature, std::size_t which) {
    const int field = earlier_.at(which);
    if (field < 0 || OGR_F_IsFieldSetAndNotNull(feature, field) == 0) return std::nan("");
    if (is_numeric(layer_.handle, field)) return OGR_F_GetFieldAsDouble(feature, field);
    const Cell cell = parse_cell(OGR_F_GetFieldAsString(feature, field));
    if (cell.form == Form::unreadable) index_.spread_before = false;  // the names are a coincidence
    return cell.value;
  }

  void go_back_home(OGRFeatureH feature, std::size_t first) {
    const Vec home{earlier_value(feature, 0), earlier_value(feature, 1)};
    const Vec step{earlier_value(feature, 2), earlier_value(feature, 3)};
    earlier_run_.go_back(set_.home, first, set_.home.size(), home, step, earlier_value(feature, 4));
  }

  void keep() {
    // With only some of the names, and no match, they are the user's own fields.
    const std::vector<std::string> fields = field_names(layer_.handle);
    const auto is_there = [&](const char* name) { return has_word(fields, name); };
    index_.spread_before &=
        earlier_run_.matched_any() || std::all_of(spr_names.begin(), spr_names.end(), is_there);
    if (index_.spread_before && earlier_run_.lost_its_crs() && !layer_.crs_is_assigned) {
      throw std::invalid_argument(
          in_quotes(layer_.name) +
          " has no CRS, but its spr_ fields show that its unit is not the metre: pass " +
          words_.option("a_srs") + " with the CRS that it was written in");
    }
    if (index_.spread_before) earlier_run_.describe(layer_.name, all_.notes, all_.warnings);
    all_.earlier_runs.push_back(std::move(earlier_run_));
    all_.skipped += skipped_;
    all_.indexes.push_back(std::move(index_));
    all_.sets.push_back(std::move(set_));
  }

  const Source& source_;
  const SourceLayer& layer_;
  SourcePoints& all_;
  bool bad_is_blank_;
  const Wording& words_;
  PointSet set_;
  EarlierRun earlier_run_;
  OwnValues own_;
  SwapCheck swap_check_;
  std::array<int, 5> earlier_{};  // the fields spr_x0 to spr_dist
  LayerIndex index_;
  std::vector<OGRGeometryH> points_;
  std::size_t skipped_ = 0;
};

[[noreturn]] void fail_on_no_points(const Source& source, const MapSettings& settings) {
  std::vector<std::string> layers;
  std::string advice = ": save a table of coordinates as CSV";
  for (const SourceLayer& layer : source.layers()) {
    const OGRwkbGeometryType type = OGR_L_GetGeomType(layer.handle);
    if (type != wkbNone)
      advice = settings.centroids ? ""
                                  : ": " + flag_option(settings.words, "centroids") +
                                        " takes a point in each polygon or line";
    layers.push_back(in_quotes(layer.name) + " (" +
                     (type == wkbNone ? "no geometry" : OGRGeometryTypeToName(type)) + ")");
  }
  throw std::invalid_argument(layers.empty() ? "the source has no layers"
                                             : "there are no points to spread in " + joined(layers) + advice);
}

}  // namespace

std::size_t LayerIndex::feature_of_point(Index point) const {
  return std::upper_bound(first.begin(), first.end(), point) - first.begin() - 1;
}

SourcePoints read_points(const Source& source, const MapSettings& settings, Meter meter) {
  const std::vector<SourceLayer>& layers = source.layers();
  std::vector<OGRLayerH> point_layers;
  for (const SourceLayer& layer : layers) {
    if (may_hold_points(layer.handle)) point_layers.push_back(layer.handle);
  }
  check_fields(point_layers, settings);  // before the long part

  SourcePoints all;
  GroupNumbers groups(all.group_names);
  const double share = 1.0 / std::max<std::size_t>(layers.size(), 1);
  for (std::size_t i = 0; i < layers.size(); ++i) {
    if (!may_hold_points(layers[i].handle)) continue;
    LayerReader(source, i, settings, all, groups).read(meter.part(i * share, (i + 1) * share));
  }
  if (all.indexes.empty()) fail_on_no_points(source, settings);

  point_layers.clear();
  for (const LayerIndex& index : all.indexes) {
    if (index.first.back() > 0) point_layers.push_back(layers[index.source_layer].handle);
  }
  for (std::string& warning : check_fields(point_layers, settings))
    all.warnings.push_back(std::move(warning));
  return all;
}

void points_of(OGRGeometryH geometry, std::vector<OGRGeometryH>& points) {
  points.clear();
  if (geometry == nullptr) return;
  const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
  const int count = type == wkbMultiPoint ? OGR_G_GetGeometryCount(geometry) : (type == wkbPoint ? 1 : 0);
  for (int i = 0; i < count; ++i) {
    OGRGeometryH point = type == wkbPoint ? geometry : OGR_G_GetGeometryRef(geometry, i);
    if (OGR_G_IsEmpty(point) == 0) points.push_back(point);
  }
}

std::string describe_feature(std::int64_t fid, const std::string& layer) {
  return "feature " + std::to_string(fid) + " of " + in_quotes(layer);
}

}  // namespace spread::gis
