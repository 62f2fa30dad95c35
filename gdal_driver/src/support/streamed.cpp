#include "support/streamed.hpp"

#include "map/text/text.hpp"

namespace spread::gis {
namespace {

bool is_one_of(const char* capability, std::initializer_list<const char*> names) {
  return has_word(names, capability);
}

}  // namespace

void copy_metadata(GDALMajorObjectH from, GDALMajorObjectH to) {
  std::vector<std::string> domains = strings_of(CPLStringList(GDALGetMetadataDomainList(from)).List());
  if (!has_word(domains, "")) domains.emplace_back();
  for (const std::string& domain : domains) {
    if (domain == "SHAPEFILE" || domain.ends_with("SUBDATASETS")) continue;
    if (CSLConstList items = GDALGetMetadata(from, domain.c_str()))
      GDALSetMetadata(to, items, domain.c_str());
  }
}

Definition new_definition(const std::string& name) {
  Definition definition(OGR_FD_Create(name.c_str()));
  OGR_FD_Reference(definition.get());
  OGR_FD_SetGeomType(definition.get(), wkbNone);
  return definition;
}

void add_field(OGRFeatureDefnH definition, const std::string& name, OGRFieldType type, int width,
               int precision) {
  const Owned<OGRFieldDefnH, OGR_Fld_Destroy> field(OGR_Fld_Create(name.c_str(), type));
  OGR_Fld_SetWidth(field.get(), width);
  OGR_Fld_SetPrecision(field.get(), precision);
  OGR_FD_AddFieldDefn(definition, field.get());
}

void add_geometry_field(OGRFeatureDefnH definition, OGRGeomFieldDefnH field, OGRSpatialReferenceH crs,
                        [[maybe_unused]] bool moved) {
  OGR_FD_AddGeomFieldDefn(definition, field);
  OGRGeomFieldDefnH copy = OGR_FD_GetGeomFieldDefn(definition, OGR_FD_GetGeomFieldCount(definition) - 1);
  OGR_GFld_SetSpatialRef(copy, crs);
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 9, 0)
  if (moved) OGRGeomFieldDefn::FromHandle(copy)->SetCoordinatePrecision({});
#endif
}

double resolution_of([[maybe_unused]] OGRLayerH layer) {
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 9, 0)
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  if (OGR_FD_GetGeomFieldCount(definition) > 0) {
    return OGRGeomCoordinatePrecisionGetXYResolution(
        OGR_GFld_GetCoordinatePrecision(OGR_FD_GetGeomFieldDefn(definition, 0)));
  }
#endif
  return 0;
}

StreamedLayer::StreamedLayer(Definition definition, OGRLayerH original)
    : definition_(std::move(definition)), original_(original) {
  GDALMajorObject::SetDescription(OGR_FD_GetName(definition_.get()));
  if (original != nullptr) copy_metadata(original, GDALMajorObject::ToHandle(this));
}

template <class Make>
OGRFeature* StreamedLayer::guarded(Make make) {
  try {
    return OGRFeature::FromHandle(make().release());
  } catch (const std::exception& error) {
    if (!failure_) failure_ = std::current_exception();
    CPLError(CE_Failure, CPLE_AppDefined, "%s", error.what());
    return nullptr;
  }
}

OGRFeature* StreamedLayer::GetNextFeature() {
  return guarded([&] {
    if (watch_) watch_();
    while (OwnedFeature made = next()) {
      OGRFeature* feature = OGRFeature::FromHandle(made.get());
      if (m_poFilterGeom != nullptr && !FilterGeometry(feature->GetGeomFieldRef(m_iGeomFieldFilter)))
        continue;
      if (m_poAttrQuery == nullptr || m_poAttrQuery->Evaluate(feature)) return made;
    }
    return OwnedFeature();
  });
}

OGRFeature* StreamedLayer::GetFeature(GIntBig fid) {
  return guarded([&] { return by_id(fid); });
}

GIntBig StreamedLayer::GetFeatureCount(int force) {
  return has_filter() || known_count() < 0 ? OGRLayer::GetFeatureCount(force) : known_count();
}

SPREAD_GDAL_CONST OGRFeatureDefn* StreamedLayer::GetLayerDefn() SPREAD_GDAL_CONST {
  return OGRFeatureDefn::FromHandle(definition_.get());
}

const char* StreamedLayer::GetFIDColumn() SPREAD_GDAL_CONST {
  return original_ != nullptr ? OGR_L_GetFIDColumn(original_) : "";
}

int StreamedLayer::TestCapability(const char* capability) SPREAD_GDAL_CONST {
  if (EQUAL(capability, OLCFastFeatureCount)) return !has_filter() && known_count() >= 0;
  if (original_ == nullptr) return EQUAL(capability, OLCStringsAsUTF8);
  return is_one_of(capability, {OLCRandomRead, OLCStringsAsUTF8, OLCCurveGeometries, OLCMeasuredGeometries,
                                OLCZGeometries}) &&
         OGR_L_TestCapability(original_, capability) != 0;
}

StreamedDataset::StreamedDataset(GDALDatasetH original) : original_(GDALDataset::FromHandle(original)) {
  if (original == nullptr) return;
  copy_metadata(original, GDALMajorObject::ToHandle(this));
  GDALDataset::SetStyleTable(original_->GetStyleTable());
}

void StreamedDataset::start_copy(const std::function<void()>& watch) {
  // GDAL 3.7 to 3.10 ask the source's driver how it counts a number's width, and crash if there is none.
  // The original's own would also bring shortcuts that are meant for its layers.
  GDALDriver* driver = original_ != nullptr ? original_->GetDriver() : nullptr;
  for (const char* key :
       {"DMD_NUMERIC_FIELD_WIDTH_INCLUDES_DECIMAL_SEPARATOR", "DMD_NUMERIC_FIELD_WIDTH_INCLUDES_SIGN"}) {
    if (driver != nullptr) stand_in_.SetMetadataItem(key, driver->GetMetadataItem(key));
  }
  stand_in_.SetDescription("Spread");
  poDriver = &stand_in_;
  for (const auto& layer : layers_) layer->start_copy(watch);
}

void StreamedDataset::rethrow_failure() const {
  for (const auto& layer : layers_) {
    if (layer->failure()) std::rethrow_exception(layer->failure());
  }
}

SPREAD_GDAL_CONST OGRLayer* StreamedDataset::GetLayer(int index) SPREAD_GDAL_CONST {
  return index >= 0 && index < GetLayerCount() ? layers_[index].get() : nullptr;
}

int StreamedDataset::TestCapability(const char* capability) SPREAD_GDAL_CONST {
  return original_ != nullptr &&
         is_one_of(capability, {ODsCCurveGeometries, ODsCMeasuredGeometries, ODsCZGeometries}) &&
         original_->TestCapability(capability) != 0;
}

std::vector<std::string> StreamedDataset::GetFieldDomainNames(CSLConstList options) const {
  return original_ != nullptr ? original_->GetFieldDomainNames(options) : std::vector<std::string>();
}

const OGRFieldDomain* StreamedDataset::GetFieldDomain(const std::string& name) const {
  return original_ != nullptr ? original_->GetFieldDomain(name) : nullptr;
}

std::vector<std::string> StreamedDataset::GetRelationshipNames(CSLConstList options) const {
  return original_ != nullptr ? original_->GetRelationshipNames(options) : std::vector<std::string>();
}

const GDALRelationship* StreamedDataset::GetRelationship(const std::string& name) const {
  return original_ != nullptr ? original_->GetRelationship(name) : nullptr;
}

}  // namespace spread::gis
