// Cuts a layer into sheets, each of which one plane can serve.
#pragma once

#include "map/place/globe/world.hpp"

namespace spread::gis {

// No sheet reaches further from its centre: the plane's scale there is a third too large.
inline constexpr double widest_sheet = 60 * degree;

Cap cap_around(std::span<const Vec3> places, std::span<const Index> points);
Cap cap_around(Cap a, Cap b);

// Along the natural gaps between homes, and never along one narrower than `gap` metres unless it must.
// Small groups that lie near each other share a sheet.
std::vector<Points> cut_into_sheets(const World& world, double gap, Control control);

// Into pieces that reach no further than the angle, where the homes are sparsest.
std::vector<Points> cut_to_size(const World& world, Points points, double angle, Control control);

}  // namespace spread::gis
