// What the library asks about a CRS, answered by PROJ through GDAL.
#pragma once

#include "map/earth/crs.hpp"
#include "support/handles.hpp"

namespace spread::gis {

// Copies it, and takes its axes as GDAL maps them. It may be null. Not for use from several threads at once.
Crs crs_of(OGRSpatialReferenceH srs);

// A DescribeCrs.
Crs describe_crs(const std::string& definition, const std::string& origin);

// From a code, WKT, a PROJ string or a file, with x first. Throws UsageError that names the option.
OwnedSrs parse_srs(const std::string& text, const std::string& option);

// Null for the placeholders by which a GeoPackage says that a layer has no CRS.
OGRSpatialReferenceH defined_or_null(OGRSpatialReferenceH srs);

}  // namespace spread::gis
