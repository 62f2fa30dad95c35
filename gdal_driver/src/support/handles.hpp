// Owners for the objects of GDAL's C API.
#pragma once

#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <memory>
#include <string>
#include <type_traits>
#include <vector>

#include "map/text/text.hpp"

namespace spread::gis {

template <auto Release>
struct Releaser {
  template <class Pointer>
  void operator()(Pointer pointer) const {
    Release(pointer);
  }
};

template <class Handle, auto Release>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Releaser<Release>>;

using OwnedDataset = Owned<GDALDatasetH, GDALClose>;
using OwnedFeature = Owned<OGRFeatureH, OGR_F_Destroy>;
using OwnedGeometry = Owned<OGRGeometryH, OGR_G_DestroyGeometry>;
using OwnedSrs = Owned<OGRSpatialReferenceH, OSRRelease>;
using OwnedTransformation = Owned<OGRCoordinateTransformationH, OCTDestroyCoordinateTransformation>;

// A null-ended list that borrows the strings.
inline std::vector<const char*> c_list(const std::vector<std::string>& strings) {
  std::vector<const char*> list;
  list.reserve(strings.size() + 1);
  for (const std::string& text : strings) list.push_back(text.c_str());
  list.push_back(nullptr);
  return list;
}

}  // namespace spread::gis
