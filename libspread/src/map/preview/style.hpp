// The preview's colours. Blue, grey and vermilion stay apart for colour-blind readers too.
#pragma once

#include <array>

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

// For kinds of point. Any beyond these, and blanks, are as grey as kept points.
inline constexpr std::array<const char*, 9> groups{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9",
                                                   "#7a3fa0", "#b5b800", "#8c510a", "#222222"};

inline const char* group(std::size_t number) { return number < groups.size() ? groups.at(number) : kept; }
inline std::string area() { return fill("#f2eee1") + stroke("#b8ae94", 0.7); }
inline std::string obstacle() { return fill("#d5e7e6") + stroke(obstacle_edge, 0.8); }

}  // namespace spread::gis::style
