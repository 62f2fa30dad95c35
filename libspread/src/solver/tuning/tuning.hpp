// The numbers that trade time against quality. None of them bears on a promise; the quality baseline judges
// a change. Lengths are in symbols, and work is in evaluations of one point, since a clock is not repeatable.
#pragma once

#include <cstddef>

namespace spread::tuning {

// Groups
inline constexpr std::size_t small_group = 200;   // up to here, solved again rather than repaired
inline constexpr std::size_t large_group = 1000;  // beyond, sketched first
inline constexpr std::size_t huge_group = 5000;   // beyond, worth the widest repair
inline constexpr double crowd_radius = 0.56;      // of a round crowd, over the root of its number
inline constexpr double crowd_margin = 1.1;       // times that radius is foreseen to be covered
inline constexpr double symbol_margin = 0.15;     // and this much around a lone symbol
inline constexpr int foresight_rounds = 8;
inline constexpr double sketch_margin = 2;    // a sketch takes in what is this near
inline constexpr double sketch_growth = 1.1;  // and is made again once its group has grown so
inline constexpr double narrowest_repair = 1.5;
inline constexpr double widest_repair = 15;
inline constexpr double few_clashes = 0.1;  // up to this share, a crowded group is repaired

// Relaxation
inline constexpr double wall_stiffness = 2;  // against 1 for an overlap
inline constexpr double skin = 0.3;          // how far a point may move before contacts are listed again
inline constexpr double listing_work = 8;
inline constexpr int least_steps = 100;
inline constexpr double fit_steps = 4;  // more, for each point across the group
inline constexpr double search_steps = 6;

// Fitting
inline constexpr double overshoot = 2e-3;  // overlaps fade slowly, so it aims higher and stops early
inline constexpr double jitter = 0.003;
inline constexpr std::size_t few_points = 5;
inline constexpr std::size_t smallest_pile = 24;
inline constexpr double pile_energy = 0.25;   // squared overlap for each point, beyond which it is matched
inline constexpr double few_unmatched = 0.1;  // of the Hall set: relaxation may still find them room
inline constexpr double first_pull = 0.03;
inline constexpr double last_pull = 0.003;
inline constexpr double pull_depth = 8;     // the mean travel beyond which the pull weakens
inline constexpr double deep_travel = 10;   // and beyond which relaxing a matching gains nothing
inline constexpr double mixed_sizes = 1.2;  // the largest over the smallest
inline constexpr std::size_t mixed_rounds = 3;
inline constexpr double mixed_pull = 0.1;
inline constexpr double alike = 1.1;          // sizes that may change places
inline constexpr double roughly_alike = 1.5;  // where more relaxation follows

// Matching
inline constexpr std::size_t matching_work = 500'000;  // phases times stacks
inline constexpr double least_phase_gain = 0.05;
inline constexpr double carry_within = 0.01;         // the change of pitch up to which a matching is carried
inline constexpr std::size_t huge_cluster = 20'000;  // stacks; beyond, the paper's search stops early
inline constexpr double huge_cluster_precision = 1.002;
inline constexpr std::size_t aligning_disks = 100;
inline constexpr double least_alignment = 0.5;

// The search
inline constexpr double layer_work = 2e7;  // shared among the groups
inline constexpr double point_work = 1500;
inline constexpr double large_group_work = 3e7;
inline constexpr double further_point_work = 200;
inline constexpr double least_stack_work = 2e5;
inline constexpr double terrain_cost = 4;
inline constexpr double patience = 0.15;           // the share of the work that is spent without any gain
inline constexpr double work_for_gain = 10;        // each 1% gained earns this many % more
inline constexpr double likely_bottleneck = 1.15;  // times the least bound
inline constexpr double loose_bound = 1.5;         // times the spacing: a higher bound is not aimed at
inline constexpr std::size_t tries_for_each = 4;   // point, since the last gain
inline constexpr std::size_t most_tries = 400;
inline constexpr double attempt_work = 25;  // for each point, beside the relaxation
inline constexpr double restart_work = 100;
inline constexpr double least_press = 1.01;  // times the best spacing
inline constexpr double press_range = 0.04;
inline constexpr double most_leap = 1.2;
inline constexpr std::size_t largest_restart = 4000;
inline constexpr double restart_from_lattice = 0.4;  // chances
inline constexpr double restart_from_home = 0.07;
inline constexpr double restart_pitch = 1.02;  // times the tightest
inline constexpr double restart_leeway = 0.3;
inline constexpr std::size_t largest_exact = 100;
inline constexpr double exact_precision = 1e-7;
inline constexpr double precision = 1e-4;
inline constexpr std::size_t largest_relaxed = 20'000;  // beyond, coarser lattice steps and no last pull
inline constexpr int brief_steps = 15;
inline constexpr int release_rounds = 14;
inline constexpr int slack_passes = 3;
inline constexpr double slack_range = 3;
inline constexpr int shift_rounds = 3;
inline constexpr std::size_t points_for_each_shift = 200;
inline constexpr double shift_work = 1500;
inline constexpr int path_samples = 200;
inline constexpr std::size_t longest_path = 6;
inline constexpr std::size_t smallest_for_windows = 300;
inline constexpr double most_in_windows = 0.25;   // of the group
inline constexpr double first_window_step = 0.1;  // of the spacing
inline constexpr double least_window_step = 0.01;
inline constexpr double window_work = 5000;  // for each point

// Among pinned points
inline constexpr double nearer_hole_work = 1e5;
inline constexpr std::size_t hole_probes = 4000;

// Sharing the room. An overlap is over the point's own spacing.
inline constexpr double level_step = 1.4;        // from one lattice to the next
inline constexpr double lowest_level = 1.3;      // times the least spacing
inline constexpr double nearly_jammed = 1.07;    // likewise
inline constexpr std::size_t wide_crowd = 1000;  // nearly jammed points that keep their packing
inline constexpr double few_crowded = 0.1;       // up to this share, only their surroundings are shared
inline constexpr int share_stages = 7;
inline constexpr int swap_stages = 3;       // the first ones, which swaps for slack follow
inline constexpr double share_steps = 560;  // in a stage, over the cube root of the layer's crowded points
inline constexpr double least_share_steps = 12;
inline constexpr double most_share_steps = 60;
inline constexpr double first_overlap = 0.4;
inline constexpr double gentle_overlap = 0.1;  // the first, where the layout is nearly right
inline constexpr double late_overlap = 0.05;
inline constexpr double last_overlap = 0.004;
inline constexpr int steps_per_listing = 8;
inline constexpr int late_steps_per_listing = 20;
inline constexpr double least_share_skin = 0.15;
inline constexpr double share_skin = 0.5;  // more, times the root of the overlap
inline constexpr double most_weight = 4;   // how much harder the tightest points press than a typical one
inline constexpr double bearable = 0.5;    // the most of the overlap that one neighbour may put on a point
inline constexpr double growth_rate = 0.7;
inline constexpr double momentum = 0.85;
inline constexpr double step_length = 2.4;  // over the number of contacts; beyond 3.7 it is unstable
inline constexpr double share_pull = 0.05;
inline constexpr double share_depth = 2;  // the mean travel beyond which that pull weakens
inline constexpr int keep_least_rounds = 3;
inline constexpr std::size_t largest_shortfall = 400;  // places below the least spacing that are searched
inline constexpr double shortfall_work = 2000;         // for each point
inline constexpr double stack_work = 0.5;              // shares of a search's work

// Near misses
inline constexpr double near_miss_work = 0.08;
inline constexpr double near_miss_round = 0.5;       // the share of what is left that one round takes
inline constexpr double near_miss_least_work = 150;  // for each point
inline constexpr double near_miss_most_work = 3000;
inline constexpr double near_miss_range = 1.5;
inline constexpr double near_miss_growth = 1.3;  // of the range, with each round
inline constexpr double near_miss_reach = 1.25;  // the radius that a point has meanwhile
inline constexpr double near_miss_stall = 0.9;   // the share still crowded at which it stops
inline constexpr std::size_t largest_near_miss = 1000;
inline constexpr double hopeless_lack = 1.5;    // in spacings, summed over a place
inline constexpr double hopeless_share = 0.03;  // more, for each of its points
inline constexpr double few_impossible = 0.1;   // of the group
inline constexpr double nearly_fits = 0.85;     // of the spacing
inline constexpr double distant_symbols = 5;

// Shortening travel
inline constexpr std::size_t swap_all_pairs = 64;
inline constexpr int swap_rounds = 40;
inline constexpr int swap_sweeps = 12;  // in a round, at each scale
inline constexpr double least_swap_gain = 5e-4;
inline constexpr double slide_stride = 0.6;
inline constexpr std::size_t most_neighbours = 25;
inline constexpr double least_slide_gain = 0.005;

// The bound
inline constexpr std::size_t most_places = 24;
inline constexpr std::size_t work_for_places = 400'000;  // disks, summed over the places tried
inline constexpr std::size_t cage_work = 40'000;

}  // namespace spread::tuning
