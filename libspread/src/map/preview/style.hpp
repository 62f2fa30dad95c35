// The preview's colours. Blue, grey and vermilion stay apart for colour-blind readers too.
#pragma once

#include "map/preview/svg.hpp"

namespace spread::gis::style {

inline constexpr const char* paper = "#fdfcfa";
inline constexpr const char* ink = "#24292f";
inline constexpr const char* faint_ink = "#6a737d";
inline constexpr const char* frame = "#c9c6bd";
inline constexpr const char* graticule = "#e2e0da";
inline constexpr const char* obstacle_edge = "#93b5b3";

inline constexpr const char* kept = "#98a1aa";
inline constexpr const char* overlapping = "#e08a12";
inline constexpr const char* moved = "#1b6cb0";
inline constexpr const char* crowded = "#d1301a";
inline constexpr const char* leader = "#3d4752";

inline std::string area() { return fill("#f2eee1") + stroke("#b8ae94", 0.7); }
inline std::string obstacle() { return fill("#d5e7e6") + stroke(obstacle_edge, 0.8); }

}  // namespace spread::gis::style
