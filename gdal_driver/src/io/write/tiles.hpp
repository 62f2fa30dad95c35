// Vector tiles: MBTiles, PMTiles or a folder of MVT, all made by GDAL's one encoder.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/write/format.hpp"
#include "map/options/settings.hpp"

namespace spread::gis {

// Sets the zooms, a fine grid and no limit on a tile's size. Throws UsageError if the user's own options
// contradict the zooms.
void add_tile_options(Format& format, const std::optional<Zooms>& zooms);

// The steps across a tile.
int tile_extent(const Format& format);

// What the user should know of these options.
std::vector<std::string> tile_warnings(const Format& format, const std::optional<Zooms>& zooms);

// The arguments of ogr2ogr that make a layer one zoom of the tiles' layer `name`.
std::vector<std::string> arguments_for_zoom(const Format& format, const std::string& name, int zoom);

// Whether a folder holds nothing but a set of tiles, and so may be replaced as a whole.
bool holds_only_tiles(const std::string& folder);

}  // namespace spread::gis
