#include "map/place/place.hpp"

#include "map/boundaries/constraints.hpp"
#include "map/place/check.hpp"
#include "map/place/figures.hpp"
#include "map/place/shrink.hpp"
#include "map/place/unproject.hpp"
#include "map/place/zero_sizes.hpp"

namespace spread::gis {

namespace {

// Each shown point stands for itself and the hidden points that it is the nearest to.
void count_hidden(const PointList& list, const std::vector<Index>& nearest_shown,
                  std::vector<PlacedSet>& layers) {
  for (PlacedSet& placed : layers) placed.count.assign(placed.status.size(), 0);
  for (const Index index : nearest_shown) {
    if (index == no_index) continue;
    const PointRef at = list.locate(index);
    ++layers[at.layer].count[at.point];
  }
}

// The way of every point: project, solve, unproject, verify.
Placement place_together(const PointList& list, Solution* coarser, Control control) {
  Placement placement;
  placement.notes = notes_on(list);
  const std::unique_ptr<Surface> surface = project(list, placement.notes, control.part(0, 0.03));
  const Constraints constraints(list, placement.warnings, control.part(0.03, 0.05));
  if (coarser != nullptr && coarser->position.size() == list.count()) surface->follow(*coarser);
  auto [solution, size_factor] = solve_for_largest_fit(list, *surface, constraints, control.part(0.05, 0.95));
  surface->arrange_stacks(solution, control.part(0.95, 0.97));
  placement.layers = unproject_verified(list, *surface, constraints, solution, control.part(0.97, 1));
  if (list.request().if_crowded == IfCrowded::hide)
    count_hidden(list, surface->nearest_shown(solution, control), placement.layers);
  placement.figures = figures_of(list, solution, size_factor, placement.layers);
  placement.figures.free = constraints.free_count();
  if (coarser != nullptr) *coarser = std::move(solution);
  return placement;
}

// Adds one group's result to the whole. The map and the shapes belong to the first group.
void place_group(const Request& request, const std::vector<std::size_t>& layers, Solution* coarser,
                 Placement& whole, Control control) {
  const bool is_first = whole.figures.points == 0;
  const PointList list(request, layers, is_first);
  Placement part;
  try {
    part = place_together(list, is_first ? coarser : nullptr, control);
  } catch (InvalidPoint& error) {
    error.where.layer = layers[error.where.layer];
    throw;
  }
  for (std::size_t k = 0; k < layers.size(); ++k) whole.layers[layers[k]] = std::move(part.layers[k]);
  for (PointRef& point : part.figures.bottleneck) point.layer = layers[point.layer];
  whole.figures = is_first ? part.figures : combined(whole.figures, part.figures);
  whole.notes.insert(whole.notes.end(), part.notes.begin(), part.notes.end());
  whole.warnings.insert(whole.warnings.end(), part.warnings.begin(), part.warnings.end());
}

}  // namespace

Placement place(const Request& request, Control control, Solution* coarser) {
  const PointList all(request);
  check_request(all, control);
  if (request.ignores_zero_sizes)
    return place_without_zero_sizes(request,
                                    [&](const Request& rest) { return place(rest, control, coarser); });
  Placement placement;
  placement.layers.resize(all.layer_count());
  placement.figures.fit = all.spacing() > 0 ? Fit::met : Fit::no_spacing;

  const auto groups = all.groups();
  if (groups.size() > 1) {
    placement.notes.emplace_back(
        "layers with no CRS cannot share a map with the others, and were spread on their own");
  }
  const double share = 1 / static_cast<double>(std::max<std::size_t>(groups.size(), 1));
  double done = 0;
  for (const std::vector<std::size_t>& layers : groups) {
    place_group(request, layers, coarser, placement, control.part(done, done + share));
    done += share;
  }
  return placement;
}

}  // namespace spread::gis
