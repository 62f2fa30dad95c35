#include "solver/refine/search/lattice_start.hpp"

#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

struct Alignment {
  double frequency = 0;
  double strength = 0;  // 1 where every home is on a site
  Vec phase{};          // in turns
};

// One term of the homes' Fourier series, along each axis.
Alignment alignment_at(const Layout& homes, double frequency) {
  constexpr double turn = 2 * std::numbers::pi;
  Vec across;
  Vec down;
  for (const Vec home : homes) {
    const Vec angle = turn * frequency * home;
    across += {std::cos(angle.x), std::sin(angle.x)};
    down += {std::cos(angle.y), std::sin(angle.y)};
  }
  return {frequency, std::min(length(across), length(down)) / homes.size(),
          (1 / turn) * Vec{std::atan2(across.y, across.x), std::atan2(down.y, down.x)}};
}

}  // namespace

bool match_aligned(Patch& patch, const Partition& stacks, double most_pitch) {
  if (patch.metric.round) return false;
  std::vector<std::pair<double, Index>> smallest;
  for (Index i = 0; i < patch.size(); ++i) {
    if (patch.points[i].radius < 0.25 * most_pitch) smallest.emplace_back(patch.points[i].radius, i);
  }
  if (smallest.size() < 12) return false;
  std::sort(smallest.begin(), smallest.end());
  smallest.resize(std::min<std::size_t>(smallest.size(), tuning::aligning_disks));
  Layout homes;
  Box box;
  for (const auto& [radius, i] : smallest) box.add(homes.emplace_back(patch.points[i].home));

  Alignment best;
  const auto scan = [&](double from, double step, int steps) {
    for (int k = 0; k <= steps; ++k) {
      if (const Alignment found = alignment_at(homes, from + k * step); found.strength > best.strength)
        best = found;
    }
  };
  // Half of the true pitch would fit the homes as well.
  const double range = 1 / (0.55 * most_pitch) - 1 / most_pitch;
  const int steps = static_cast<int>(std::clamp(4 * range * Linf::norm(box.extent()), 1.0, 2000.0));
  scan(1 / most_pitch, range / steps, steps);

  if (best.strength < tuning::least_alignment) return false;
  for (const double step : {range / steps / 8, range / steps / 64, range / steps / 512})
    scan(best.frequency - 8 * step, step, 16);

  Lattice lattice{1 / best.frequency, (1 / best.frequency) * best.phase};
  limit_phases(lattice, stacks);
  for (const double leeway : {0.002, 0.01, 0.04}) {
    lattice.leeway = leeway;
    if (place_on_lattice(patch, stacks, lattice).unmatched == 0) return true;
  }
  return false;
}

void limit_phases(Lattice& lattice, const Partition& stacks) {
  lattice.phases.most = 3 + tuning::matching_work / stacks.size();
}

Placed match_roughly(Patch& patch, const Partition& stacks, Lattice& lattice) {
  constexpr double to_any_site = 0.58;  // a disk this large always holds one
  limit_phases(lattice, stacks);
  Placed placed = place_on_lattice(patch, stacks, lattice);
  if (placed.unmatched > 0 && 20 * placed.off_lattice > patch.size() && lattice.leeway < to_any_site) {
    lattice.leeway = to_any_site;
    placed = place_on_lattice(patch, stacks, lattice);
  }
  return placed;
}

double match_tightly(Patch& patch, const Partition& stacks, Lattice lattice) {
  // The share of the Hall set without a site tells how much finer the lattice has to be. That is too
  // little where the set has tighter parts, so the steps also grow.
  double too_wide = 0;
  for (double least_step = stacks.size() < tuning::largest_relaxed ? 0.004 : 0.01; least_step < 1e6;
       least_step *= 1.7) {
    const Placed placed = match_roughly(patch, stacks, lattice);
    if (placed.unmatched == 0) break;
    const double share =
        static_cast<double>(placed.unmatched) / std::max(placed.hall_set.size(), placed.unmatched + 1);
    too_wide = lattice.pitch;
    lattice.pitch *= std::min(std::sqrt(1 - share), 1 / (1 + least_step));
  }
  // Among pinned points a step can go much too far, since a finer lattice also has fewer blocked sites.
  while (patch.count_movers() < patch.size() && too_wide > 1.04 * lattice.pitch) {
    Patch trial = patch;
    Lattice wider = lattice;
    wider.pitch = std::sqrt(too_wide * lattice.pitch);
    if (match_roughly(trial, stacks, wider).unmatched > 0) {
      too_wide = wider.pitch;
    } else {
      lattice = wider;
      patch.set_layout(trial.layout());
    }
  }
  return lattice.pitch;
}

}  // namespace spread
