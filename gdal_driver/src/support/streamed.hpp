// Read-only layers and datasets that make each feature when it is asked for. Only here does Spread derive
// from GDAL's C++ classes, so only here do the differences between GDAL's versions matter.
#pragma once

#include <ogrsf_frmts.h>

#include <exception>
#include <functional>
#include <memory>
#include <vector>

#include "support/handles.hpp"

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
#define SPREAD_GDAL_CONST const
#else
#define SPREAD_GDAL_CONST
#endif

namespace spread::gis {

using Definition = Owned<OGRFeatureDefnH, OGR_FD_Release>;

// Without the domains that describe only the source's files, such as a shapefile's code page.
void copy_metadata(GDALMajorObjectH from, GDALMajorObjectH to);

// With no fields, and no geometry.
Definition new_definition(const std::string& name);
void add_field(OGRFeatureDefnH definition, const std::string& name, OGRFieldType type, int width = 0,
               int precision = 0);
// A copy of the field, in another CRS. Unless `moved` is false, it does not pass on the resolution of its
// coordinates, to which the output would round them.
void add_geometry_field(OGRFeatureDefnH definition, OGRGeomFieldDefnH field, OGRSpatialReferenceH crs,
                        bool moved);
// The step to which a layer rounds x and y, in its CRS's unit; 0 if it states none.
double resolution_of(OGRLayerH layer);

// GDAL's generic code does the filters, the extent and the Arrow stream, on the features that next() makes.
// An exception becomes a GDAL error, and the first is kept.
class StreamedLayer : public OGRLayer {
 public:
  // `original` may be null, and lends its metadata and the name of its id column.
  StreamedLayer(Definition definition, OGRLayerH original);

  const std::exception_ptr& failure() const { return failure_; }

  // For a copy from start to end. `watch` is called before each feature, and may throw to stop it.
  void start_copy(std::function<void()> watch) { watch_ = std::move(watch); }

  void ResetReading() final { rewind(); }
  OGRFeature* GetNextFeature() final;
  OGRFeature* GetFeature(GIntBig fid) final;
  GIntBig GetFeatureCount(int force) final;
  SPREAD_GDAL_CONST OGRFeatureDefn* GetLayerDefn() SPREAD_GDAL_CONST final;
  const char* GetFIDColumn() SPREAD_GDAL_CONST final;
  int TestCapability(const char* capability) SPREAD_GDAL_CONST final;

 protected:
  virtual void rewind() = 0;
  virtual OwnedFeature next() = 0;
  virtual OwnedFeature by_id(GIntBig fid) = 0;
  virtual GIntBig known_count() const = 0;  // negative if the features must be read to count them

  OGRFeatureDefnH definition() const { return definition_.get(); }
  OwnedFeature new_feature() const { return OwnedFeature(OGR_F_Create(definition_.get())); }

 private:
  template <class Make>
  OGRFeature* guarded(Make make);
  bool has_filter() const { return m_poFilterGeom != nullptr || m_poAttrQuery != nullptr; }

  Definition definition_;
  OGRLayerH original_;
  std::exception_ptr failure_;
  std::function<void()> watch_;
};

class StreamedDataset : public GDALDataset {
 public:
  // `original` may be null, and lends its metadata, field domains and relationships.
  explicit StreamedDataset(GDALDatasetH original);
  ~StreamedDataset() override { poDriver = nullptr; }  // it may be a member

  void add(std::unique_ptr<StreamedLayer> layer) { layers_.push_back(std::move(layer)); }
  // For a copy by GDALVectorTranslate. `watch` is as for a layer.
  void start_copy(const std::function<void()>& watch);
  void rethrow_failure() const;

  int GetLayerCount() SPREAD_GDAL_CONST final { return static_cast<int>(layers_.size()); }
  SPREAD_GDAL_CONST OGRLayer* GetLayer(int index) SPREAD_GDAL_CONST final;
  int TestCapability(const char* capability) SPREAD_GDAL_CONST final;
  std::vector<std::string> GetFieldDomainNames(CSLConstList options) const final;
  const OGRFieldDomain* GetFieldDomain(const std::string& name) const final;
  std::vector<std::string> GetRelationshipNames(CSLConstList options) const final;
  const GDALRelationship* GetRelationship(const std::string& name) const final;

 protected:
  void drop_layers() { layers_.clear(); }

 private:
  GDALDataset* original_;
  GDALDriver stand_in_;
  std::vector<std::unique_ptr<StreamedLayer>> layers_;
};

}  // namespace spread::gis
