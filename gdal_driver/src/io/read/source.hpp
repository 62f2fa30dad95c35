// The layers that a run reads: chosen, filtered, and with the CRS that they are taken to be in.
#pragma once

#include <string>
#include <vector>

#include "io/read/derived_layers.hpp"
#include "io/read/layer.hpp"
#include "io/read/open.hpp"
#include "options/settings.hpp"

namespace spread::gis {

struct SourceLayer {
  OGRLayerH handle = nullptr;
  std::string name;
  OGRSpatialReferenceH crs = nullptr;
  bool crs_is_assigned = false;
};

// Whether -leaders wrote this layer.
bool holds_leaders(OGRLayerH layer);

class Source {
 public:
  // Borrows `open` if it is given, and else opens the source that the settings name.
  Source(const SourceSettings& settings, GDALDatasetH open, Meter meter);
  ~Source();
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  GDALDatasetH dataset() const { return dataset_; }
  const std::vector<SourceLayer>& layers() const { return layers_; }
  const Opened& opened() const { return opened_; }
  GeometryColumns columns_of(const SourceLayer& layer) const;
  bool is_filtered() const { return has_attribute_filter_ || has_spatial_filter_ || query_ != nullptr; }
  bool is_swapped() const { return is_swapped_; }
  // Whether the run takes its features from this layer of the dataset.
  bool reads(const std::string& layer) const;

 private:
  void choose_layers(const SourceSettings& settings);
  void run_query(const SourceSettings& settings);
  void apply_filters(const SourceSettings& settings);
  void derive(SourceLayer& layer, bool centroids, Meter meter);
  void release();

  Opened opened_;
  GDALDatasetH dataset_ = nullptr;
  OwnedSrs assigned_;
  std::string sql_;
  OGRLayerH query_ = nullptr;
  std::vector<SourceLayer> layers_;
  std::vector<OGRLayerH> filtered_;
  std::vector<DerivedLayer> derived_;
  bool is_swapped_ = false;
  bool has_attribute_filter_ = false;
  bool has_spatial_filter_ = false;
};

}  // namespace spread::gis
