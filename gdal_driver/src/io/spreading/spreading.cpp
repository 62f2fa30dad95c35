#include "io/spreading/spreading.hpp"

#include <algorithm>

#include "host/gdal_crs.hpp"
#include "map/place/place.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

constexpr double round_trip = 0.005;  // metres: a datum shift and its reverse differ by millimetres

void put_first(std::vector<std::string>& lines, const std::vector<std::string>& earlier) {
  lines.insert(lines.begin(), earlier.begin(), earlier.end());
}

Placement place_controlled(const Request& request, int threads, const Meter& meter) {
  Placement placement;
  run_controlled(threads, meter.as_progress(), [&](Control control) { placement = place(request, control); });
  return placement;
}

// Solves for smaller radii and a wider spacing, so that both still hold after rounding.
Placement place_for_rounding(Request request, double rounding, int threads, const Meter& meter) {
  bool spaced = request.spacing > 0;
  for (PointSet& layer : request.layers) {
    // A radius that is too small to use must not pin its point, or its pairs would leave the figures.
    for (double& radius : layer.radius)
      radius = std::max(radius - rounding, std::min(radius, 1e-9 * rounding));
    spaced = spaced || !layer.size.empty();
  }
  if (spaced) request.margin += 2 * rounding;
  Placement placement = place_controlled(request, threads, meter);
  Figures& figures = placement.figures;
  figures.closest = std::max(0.0, figures.closest - 2 * rounding);
  figures.upper_bound += 2 * rounding;
  figures.guarantee.reset();
  if (figures.fit == Fit::impossible) figures.fit = Fit::not_reached;
  placement.notes.emplace_back(
      "the radii and the spacing leave room for the rounding of COORDINATE_PRECISION");
  return placement;
}

void name_bottleneck(Spreading& spreading) {
  std::vector<FeatureRef>& features = spreading.report.bottleneck;
  features.clear();
  for (const auto& [layer, point] : spreading.placement.figures.bottleneck) {
    features.push_back({spreading.source_layer(layer).name, spreading.indexes[layer].fid_of_point(point)});
  }
  features.erase(std::unique(features.begin(), features.end()), features.end());
}

}  // namespace

Spreading spread_source(std::unique_ptr<Source> source, const Settings& settings, Drift drift, Meter meter) {
  Stopwatch stopwatch;
  Spreading result;
  result.source = std::move(source);

  ErrorTrap trap;
  const std::vector<RawShapes> within = result.shapes.read(settings.within, true, meter.part(0, 0));
  const std::vector<RawShapes> avoid = result.shapes.read(settings.avoid, false, meter.part(0, 0));
  SourcePoints points = read_points(*result.source, settings, meter.part(0, 0.2));
  trap.check("the source is corrupt");
  trap.move_warnings_to(points.warnings);
  result.indexes = std::move(points.indexes);
  const double reading = stopwatch.lap();

  try {
    result.prepared = make_request(settings, std::move(points.sets), points.skipped, describe_crs);
    Request& request = result.prepared.request;
    run_controlled(1, within.empty() && avoid.empty() ? Progress() : meter.part(0.2, 0.2).as_progress(),
                   [&](Control control) { add_valid_shapes(request, within, avoid, control); });
    request.group_names = std::move(points.group_names);
    request.inset = drift.rounding + (drift.reprojected ? round_trip : 0);

    for (std::size_t i = 0; i < request.layers.size() && !request.is_unlimited; ++i)
      points.earlier_runs[i].hold_back(request.layers[i].radius);
    result.placement = drift.rounding > 0
                           ? place_for_rounding(request, drift.rounding, settings.threads, meter.part(0.2, 1))
                           : place_controlled(request, settings.threads, meter.part(0.2, 1));
  } catch (const InvalidPoint& error) {
    const auto [layer, point] = error.where;
    throw std::invalid_argument(
        describe_feature(result.indexes[layer].fid_of_point(point), result.source_layer(layer).name) + ": " +
        error.what());
  }

  for (std::size_t i = 0; i < points.earlier_runs.size(); ++i)
    points.earlier_runs[i].carry_over(result.placement.layers[i].distance);

  Report& report = result.report = make_report(result.prepared, result.placement);
  name_bottleneck(result);

  report.seconds = {reading, stopwatch.lap(), 0};
  const Opened& opened = result.source->opened();
  put_first(report.notes, points.notes);
  put_first(report.notes, opened.notes);
  put_first(report.warnings, points.warnings);
  put_first(report.warnings, result.shapes.warnings);
  put_first(report.warnings, opened.warnings);
  return result;
}

}  // namespace spread::gis
