// Finds the data in a zip archive.
#pragma once

#include <string>

#include "support/meter.hpp"

namespace spread::gis {

// GDAL's name for a folder of shapefiles in it, or else for its only other likely file.
// Throws if there is a choice, or the archive is corrupt.
std::string path_in_archive(const std::string& archive, Meter meter);

}  // namespace spread::gis
