// What GDAL lets pass in a shapefile.
#pragma once

#include <gdal.h>

#include <string>
#include <vector>

#include "io/tables/hints.hpp"
#include "support/meter.hpp"

namespace spread::gis {

// Throws if one of the files beside this .shp is missing its end. GDAL would just find fewer features.
void check_shapefile_is_whole(const std::string& shp);

// The encoding where GDAL knows none: that of a .cpg such as "ANSI 1250", or else a guess, with a warning, if
// the text is not UTF-8. Otherwise empty.
std::string overlooked_encoding(GDALDatasetH shapefile, const Hints& hints,
                                std::vector<std::string>& warnings, Meter meter);

}  // namespace spread::gis
