// The spr_ fields hold one home, and a multipoint has one for each part. Those go in the layer's metadata.
#pragma once

#include <gdal.h>

#include <vector>

#include "map/request/earlier_run.hpp"

namespace spread::gis {

// Replaces those that the layer has. Stores none if they are too many.
void store_part_homes(GDALMajorObjectH layer, const std::vector<PartHome>& parts);

// None if the format has not kept them, or they are damaged.
std::vector<PartHome> stored_part_homes(GDALMajorObjectH layer);

}  // namespace spread::gis
