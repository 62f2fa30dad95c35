#include "map/place/place.hpp"

#include "map/boundaries/constraints.hpp"
#include "map/place/check.hpp"
#include "map/place/figures.hpp"
#include "map/place/verify.hpp"

namespace spread::gis {

namespace {

// The way of every point: project, solve, unproject, verify.
Placement place_together(const Run& run, Control control) {
  Placement placement;
  placement.notes = notes_on(run);
  const std::unique_ptr<Surface> surface = project(run, placement.notes, control.part(0, 0.03));
  const Constraints constraints(run, placement.warnings, control.part(0.03, 0.05));
  Solution solution = surface->solve(constraints, control.part(0.05, 0.97));
  placement.layers = unproject_verified(run, *surface, constraints, solution, control.part(0.97, 1));
  placement.figures = figures_of(run, solution, placement.layers);
  placement.figures.free = constraints.free_count();
  return placement;
}

// Adds one group's result to the whole. The map and the shapes belong to the first group.
void place_group(const Request& request, const std::vector<std::size_t>& layers, Placement& whole,
                 Control control) {
  const bool is_first = whole.figures.points == 0;
  const Run run(request, layers, is_first);
  Placement part;
  try {
    part = place_together(run, control);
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

Placement place(const Request& request, Control control) {
  const Run all(request);
  check_request(all, control);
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
    place_group(request, layers, placement, control.part(done, done + share));
    done += share;
  }
  return placement;
}

}  // namespace spread::gis
