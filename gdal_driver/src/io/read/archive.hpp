// Finds the data in an archive, or in the folder that it was unpacked into.
#pragma once

#include <string>

#include "io/tables/hints.hpp"
#include "support/meter.hpp"

namespace spread::gis {

// GDAL's name for a folder of shapefiles in it, or else for its only other likely file, or else for its root.
// `root` is GDAL's name for that. Throws if there is a choice, or the archive is corrupt.
std::string path_in_archive(const std::string& root, const Hints& hints, Meter meter);

}  // namespace spread::gis
