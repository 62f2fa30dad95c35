// Cuts a layer into sheets, each of which one plane can serve.
#pragma once

#include "map/place/globe/world.hpp"

namespace spread::gis {

Cap cap_around(std::span<const Vec3> places, std::span<const Index> points);
Cap cap_around(Cap a, Cap b);

// Along the natural gaps between homes, and never along one narrower than `gap` metres unless it must.
// Small groups that lie near each other share a sheet.
std::vector<Points> cut_into_sheets(const World& world, double gap, Control control);

// Along gaps that no two points will cross, unless a sheet would then be too wide.
std::vector<Points> cut_beyond_reach(const World& world, Control control);

// Into pieces that reach no further than the angle, where the homes are sparsest.
std::vector<Points> cut_to_size(const World& world, Points points, double angle, Control control);

}  // namespace spread::gis
