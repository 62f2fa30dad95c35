#include "io/spreading/spreading.hpp"

#include <algorithm>

#include "host/gdal_crs.hpp"
#include "io/spreading/tile_grid.hpp"
#include "map/place/place.hpp"
#include "map/place/zooms.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

constexpr double round_trip = 0.005;  // metres: a datum shift and its reverse differ by millimetres

void put_first(std::vector<std::string>& lines, const std::vector<std::string>& earlier) {
  lines.insert(lines.begin(), earlier.begin(), earlier.end());
}

// One for each zoom, with no placement yet.
std::vector<Arrangement> prepare(Reading& reading, MapSettings settings, bool reprojected, Meter meter) {
  SourcePoints& points = reading.points;
  const Zooms zooms = settings.zoom.value_or(Zooms{});
  std::vector<Arrangement> arrangements;
  for (int zoom = zooms.first; zoom <= zooms.last; ++zoom) {
    if (settings.zoom) settings.zoom = Zooms{zoom, zoom, zooms.is_range};
    std::vector<PointSet> sets = zoom < zooms.last ? points.sets : std::exchange(points.sets, {});
    arrangements.push_back({make_request(settings, std::move(sets), points.skipped, describe_crs), {}});
    Request& request = arrangements.back().prepared.request;
    if (zoom > zooms.first) {
      request.within = arrangements[0].prepared.request.within;
      request.avoid = arrangements[0].prepared.request.avoid;
    } else if (!reading.within.empty() || !reading.avoid.empty()) {
      run_controlled(1, meter.as_progress(), [&](Control control) {
        add_valid_shapes(request, reading.within, reading.avoid, control);
      });
    }
    request.group_names = points.group_names;
    request.inset = reprojected ? round_trip : 0;
    for (std::size_t i = 0; i < request.layers.size() && !request.is_unlimited; ++i)
      points.earlier_runs[i].hold_back(request.layers[i].radius);
    meter.check();
  }
  return arrangements;
}

double rounding_at(const Arrangement& arrangement, Drift drift) {
  const std::optional<Zooms>& zoom = arrangement.prepared.settings.zoom;
  return drift.tile_extent > 0 && zoom ? TileGrid(zoom->first, drift.tile_extent).rounding() : drift.rounding;
}

void place_all(std::vector<Arrangement>& arrangements, Drift drift, Control control) {
  if (arrangements.size() == 1 && rounding_at(arrangements[0], drift) == 0) {  // spares a copy of the points
    arrangements[0].placement = place(arrangements[0].prepared.request, control);
    return;
  }
  std::vector<Request> requests;
  requests.reserve(arrangements.size());
  for (const Arrangement& arrangement : arrangements)
    requests.push_back(with_room_for(rounding_at(arrangement, drift), arrangement.prepared.request));
  std::vector<Placement> placements = place_zooms(requests, control);
  for (std::size_t i = 0; i < arrangements.size(); ++i) {
    Placement& placement = arrangements[i].placement = std::move(placements[i]);
    const double rounding = rounding_at(arrangements[i], drift);
    if (rounding == 0) continue;
    allow_for(rounding, arrangements[i].prepared.request, placement.figures);
    placement.notes.push_back(std::string("the radii and the spacing leave room for the rounding of ") +
                              (drift.tile_extent > 0 ? "the tiles" : "COORDINATE_PRECISION"));
  }
}

// That of the last zoom, with the others' figures and warnings.
Report report_on(const Spreading& spreading) {
  const Arrangement& last = spreading.arrangements.back();
  Report report = make_report(last.prepared, last.placement);
  report.bottleneck.clear();
  for (const auto& [layer, point] : last.placement.figures.bottleneck)
    report.bottleneck.push_back(
        {spreading.source_layer(layer).name, spreading.indexes[layer].fid_of_point(point)});
  report.bottleneck.erase(std::unique(report.bottleneck.begin(), report.bottleneck.end()),
                          report.bottleneck.end());
  for (const auto& [prepared, placement] : spreading.arrangements) {
    if (!prepared.settings.zoom || !prepared.settings.zoom->is_range) break;
    const Report& zoom = report.zooms.emplace_back(make_report(prepared, placement));
    for (const std::string& warning : zoom.warnings) {
      if (!has_word(report.warnings, warning)) report.warnings.push_back(warning);
    }
    if (report.advice.empty()) report.advice = zoom.advice;
  }
  return report;
}

}  // namespace

const Arrangement& Spreading::arrangement_at(std::optional<int> zoom) const {
  const std::optional<Zooms>& first = arrangements.at(0).prepared.settings.zoom;
  return arrangements.at(zoom && first ? *zoom - first->first : 0);
}

Reading read_source(const Source& source, const MapSettings& settings, Meter meter) {
  Stopwatch stopwatch;
  ErrorTrap trap;
  Reading reading;
  reading.within = reading.shapes.read(settings.within, true, settings.words, meter.part(0, 0));
  reading.avoid = reading.shapes.read(settings.avoid, false, settings.words, meter.part(0, 0));
  reading.points = read_points(source, settings, meter);
  trap.check("the source is corrupt");
  trap.move_warnings_to(reading.points.warnings);
  reading.seconds = stopwatch.lap();
  return reading;
}

Spreading spread_reading(std::unique_ptr<Source> source, Reading reading, const MapSettings& settings,
                         Drift drift, Meter meter) {
  Stopwatch stopwatch;
  const ErrorTrap quiet;
  SourcePoints& points = reading.points;
  Spreading result;
  result.source = std::move(source);
  result.indexes = std::move(points.indexes);
  try {
    result.arrangements = prepare(reading, settings, drift.reprojected, meter.part(0, 0));
    run_controlled(settings.threads, meter.as_progress(),
                   [&](Control control) { place_all(result.arrangements, drift, control); });
  } catch (const InvalidPoint& error) {
    const auto [layer, point] = error.where;
    throw std::invalid_argument(
        describe_feature(result.indexes[layer].fid_of_point(point), result.source_layer(layer).name) + ": " +
        error.what());
  }
  for (std::size_t i = 0; i < points.earlier_runs.size(); ++i) {
    result.has_true_homes.push_back(points.earlier_runs[i].knows_every_home());
    for (Arrangement& arrangement : result.arrangements)
      points.earlier_runs[i].carry_over(arrangement.placement.layers[i].distance);
  }

  Report& report = result.report = report_on(result);
  report.seconds = {reading.seconds, stopwatch.lap(), 0};
  const Opened& opened = result.source->opened();
  put_first(report.notes, points.notes);
  put_first(report.notes, opened.notes);
  put_first(report.warnings, points.warnings);
  put_first(report.warnings, reading.shapes.warnings);
  put_first(report.warnings, opened.warnings);
  return result;
}

Spreading spread_source(std::unique_ptr<Source> source, const MapSettings& settings, Drift drift,
                        Meter meter) {
  Reading reading = read_source(*source, settings, meter.part(0, 0.2));
  return spread_reading(std::move(source), std::move(reading), settings, drift, meter.part(0.2, 1));
}

}  // namespace spread::gis
