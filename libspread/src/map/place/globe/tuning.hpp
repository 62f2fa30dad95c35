// The numbers that the globe is tuned by. Angles are on the sphere, in radians.
#pragma once

#include <array>
#include <cstddef>

#include "map/earth/space.hpp"

namespace spread::gis {

// A pair with this share of its need is not crowded: the rest is within the planes' error.
inline constexpr double enough = 1 - 1e-6;
// A plane's distances to obstacles are a little rougher than those between points.
inline constexpr double enough_from_obstacles = 0.999;

// Cutting
inline constexpr double widest_sheet = 60 * degree;  // the plane's scale there is a third too large
inline constexpr double small_sheet = 0.024;         // some 150 km on earth, where the plane is true to 0.02%
inline constexpr double widest_gap = 0.003;          // some 20 km: a town is one sheet
inline constexpr double gap_ratio = 5;               // from one gap that is looked for to the next
inline constexpr double narrowest_gap = widest_gap / (gap_ratio * gap_ratio * gap_ratio);
inline constexpr double gap_spacings = 3;          // no narrower gap is cut along
inline constexpr double most_guessed_need = 1000;  // metres, for that gap where there is no spacing

// Scales
inline constexpr double even_scale = 4e-4;  // those that differ by less are one, as the paper's problem needs
inline constexpr double most_padding = 3e-4;        // that is added because points have yet to move
inline constexpr double most_final_padding = 0.25;  // the same where they cannot be moved again
inline constexpr double most_drift =
    0.01;  // a sheet whose points have moved to a scale further off is solved again
inline constexpr double least_drift = 1e-6;
inline constexpr int most_drift_rounds = 2;
inline constexpr double plane_error = 1.001;  // figures within this factor count as the same

// Joining
inline constexpr int most_joins = 12;
// A sheet of more points, and of so many times those of its neighbour, is not solved all over again for it.
inline constexpr std::size_t large_sheet = 5000;
inline constexpr std::size_t large_sheet_ratio = 20;
inline constexpr double needless_spacing = 1.002;  // a sheet that has more than the target is solved again
inline constexpr double tight_sheet = 1.005;       // one that has less may hold the bottleneck

// Seams. Each round has pieces of another size, so that their own seams lie elsewhere.
struct SeamRound {
  double spacings;  // around a fault
  double piece_angle;
};
inline constexpr std::array<SeamRound, 4> seam_rounds{
    {{3, 35 * degree}, {6, 50 * degree}, {12, 28 * degree}, {24, 45 * degree}}};
inline constexpr double seam_concession = 0.99;  // of the target, in each round, where there is no spacing
inline constexpr double seam_progress = 0.95;    // a round that leaves more of the shortfall is the last
inline constexpr double far_side = -0.8;  // as a cosine: no plane lets a point go that far from its centre

// The whole sphere
inline constexpr double covered_share = 0.3;  // of the globe, by the squares around the symbols
inline constexpr double roaming_spacings =
    1.5;  // a symbol with a shorter radius counts less: it stays near its sheet
inline constexpr std::size_t least_sphere_points = 500;  // fewer are better off with the planes' search
inline constexpr double first_sphere_share = 0.5;        // of the spacing, which then grows round by round
inline constexpr double sphere_pressure = 0.05;  // each round asks this share more than the last could bear
inline constexpr int most_sphere_rounds = 60;
inline constexpr int most_sphere_jams = 12;  // rounds that leave half of that pressure unrelieved
inline constexpr int sphere_steps = 50;      // in a round
inline constexpr int most_releases = 8;
inline constexpr double released_share = 1.0 / 16;  // of the margin, which overlaps may have left
inline constexpr double sphere_margin = 2e-3;       // it aims this much higher, since overlaps fade slowly
inline constexpr std::array sphere_pulls{1e-3, 1e-3, 1e-4};
inline constexpr double sphere_jitter = 1e-4;  // of the radius
inline constexpr double sphere_skin = 0.6;     // pairs this many spacings from touching are listed
inline constexpr int sphere_listing_steps = 8;
inline constexpr std::size_t most_sphere_pairs = 32;  // for each point
inline constexpr int sphere_swap_sweeps = 6;
inline constexpr std::size_t sphere_swap_scales =
    14;                                    // as a power of 2, how far down the list a partner may be
inline constexpr int slack_doublings = 4;  // of the power by which a point near its rim counts more

// Bounds. A point with a radius of so many times the median, and of more than this angle, is left out.
inline constexpr double rover_ratio = 20;
inline constexpr double least_rover_angle = 1e-3;

// Hiding
inline constexpr double put_back_angle =
    6 * degree;  // of the pieces in which hidden points get a second look
inline constexpr int most_put_back_rounds = 6;

}  // namespace spread::gis
