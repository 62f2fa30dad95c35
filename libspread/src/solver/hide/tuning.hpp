// The numbers that hiding is tuned by. Lengths are in widths of a symbol, and work is in pairs evaluated.
#pragma once

#include <array>
#include <cstddef>

namespace spread::hiding {

// The order of choice
inline constexpr double like_widths = 1.12;  // symbols within this factor also share a lattice
inline constexpr double like_radii = 1.2;

// Further lattices, for the clusters that hide a symbol on the first
inline constexpr double lattice_trial_symbols = 40'000;  // for the layer, over all trials
inline constexpr int most_lattice_trials = 40;
inline constexpr std::size_t large_cluster = 20'000;  // does about as well on any lattice, so gets one

// Augmenting paths, in symbols looked at
inline constexpr double path_work = 2e7;
inline constexpr double path_work_per_symbol = 1500;

// Among boundaries and obstacles
inline constexpr std::size_t most_terrain_probes = 4000;  // of one disk
inline constexpr double least_room = 0.01;                // a place with less to spare may be missed
inline constexpr double deep_overlap = 0.3;               // where the terrain need not be asked
inline constexpr double longest_queue = 1000;             // of symbols in a narrow area

// Squeezing
struct SqueezeRound {
  double most_overlap;  // of the newcomer in its hole, as a sum of squares; 0.54 inside a hexagonal lattice
  double reach;         // of the symbols that move
};
inline constexpr std::array<SqueezeRound, 5> squeeze_rounds{
    {{0.1, 2}, {0.25, 2.5}, {0.4, 3.5}, {0.5, 4.5}, {0.6, 7}}};
inline constexpr std::size_t most_squeeze_rounds = 16;  // the last is repeated
inline constexpr double squeeze_work = 4e7;             // for the layer
inline constexpr double squeeze_work_per_symbol = 1000;
inline constexpr double large_cluster_work_per_symbol = 2000;
inline constexpr double fruitless_work = 8e6;  // a cluster gives up after this much with no gain
inline constexpr int hole_samples = 4;
inline constexpr int widening_steps = 2;
inline constexpr double tried_hole_widths = 1;  // holes this near to one that failed are not tried

// Windows
inline constexpr std::size_t most_window_movers = 200;
inline constexpr double window_frame = 1.2;    // the ring around them that stands still
inline constexpr double window_margin = 2e-4;  // it aims this much higher, since overlaps fade slowly
inline constexpr double window_skin = 0.4;     // pairs this far from touching are listed
inline constexpr double longest_window_step = 0.25;
inline constexpr int most_window_steps = 300;
inline constexpr int patience_steps = 6;
inline constexpr double patience = 0.85;        // it gives up if those steps leave more of the energy
inline constexpr double trading_depth = 0.02;   // a symbol this near to its rim looks for a better place
inline constexpr double trading_widths = 0.01;  // among symbols whose half widths differ no more

// With no more symbols hidden than these and this share, solve() is asked whether all fit.
inline constexpr double few_hidden = 4;
inline constexpr double few_hidden_share = 0.15;
inline constexpr double crowd_gap = 0.5;  // symbols whose ways stay further apart are not of one crowd

}  // namespace spread::hiding
