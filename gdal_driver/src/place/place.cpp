#include "place/place.hpp"

#include <numeric>

#include "place/check.hpp"
#include "project/parallel.hpp"

namespace spread::gis {

Placement place(const Request& request, Control control) {
  const Run run(request);
  check_request(run, control);
  if (request.map_crs != nullptr || !request.within.empty() || !request.avoid.empty()) {
    throw std::invalid_argument("-map_srs, -within and -avoid are not built yet");
  }
  double unit = 1;
  for (std::size_t layer = 0; layer < run.layer_count(); ++layer) {
    if (run.crs(layer).is_geographic())
      throw std::invalid_argument("longitude and latitude are not built yet");
    unit = run.crs(layer).unit();
  }
  const Options options = run.options(unit);
  const Solution solution = solve(run.problem(unit), options, control);

  Placement placement;
  placement.notes = notes_on(run);
  Figures& figures = placement.figures;
  for (std::size_t layer = 0; layer < run.layer_count(); ++layer) {
    PlacedSet& placed = placement.layers.emplace_back();
    for (std::size_t i = 0; i < run.layer(layer).home.size(); ++i) {
      const std::size_t k = run.first(layer) + i;
      const Vec step = solution.position[k] - run.layer(layer).home[i];
      const double distance =
          unit * (request.metric == Metric::l2 ? length(step) : std::max(std::abs(step.x), std::abs(step.y)));
      placed.position.push_back(solution.position[k]);
      placed.distance.push_back(distance);
      placed.azimuth.push_back(distance > 0 ? std::fmod(std::atan2(step.x, step.y) * 180 / M_PI + 360, 360)
                                            : NAN);
      placed.gap.push_back(unit * solution.gap[k]);
      placed.status.push_back(solution.status[k]);
      figures.moved += distance > 0 ? 1 : 0;
      figures.crowded += solution.status[k] == Status::crowded ? 1 : 0;
      figures.pinned += run.layer(layer).radius[i] == 0 ? 1 : 0;
      figures.mean_displacement += distance / static_cast<double>(run.count());
      figures.max_displacement = std::max(figures.max_displacement, distance);
    }
  }
  figures.points = run.count();
  figures.closest_before = unit * solution.closest_before;
  figures.closest = unit * solution.closest;
  figures.upper_bound = unit * solution.upper_bound;
  figures.guarantee = solution.guarantee;
  if (options.spacing > 0) {
    figures.share_reached = std::min(1.0, solution.spacing_reached / options.spacing);
    figures.fit = figures.share_reached > 0.9999             ? Fit::met
                  : solution.spacing_bound < options.spacing ? Fit::impossible
                                                             : Fit::not_reached;
  }
  for (const Index k : solution.bottleneck) figures.bottleneck.push_back(run.locate(k));
  return placement;
}

}  // namespace spread::gis
