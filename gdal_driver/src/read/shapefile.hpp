// What GDAL lets pass in a shapefile.
#pragma once

#include <gdal.h>

#include <string>

namespace spread::gis {

// Throws if one of the files beside this .shp is missing its end. GDAL would just find fewer features.
void check_shapefile_is_whole(const std::string& shp);

// The encoding of a .cpg file that GDAL does not understand, such as "ANSI 1250"; else empty.
std::string overlooked_encoding(GDALDatasetH shapefile);

}  // namespace spread::gis
