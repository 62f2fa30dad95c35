// The C ABI on arrays with a CRS.
#include <spread/spread_gdal.h>

#include <optional>

#include "fronts/capi/array_input.hpp"
#include "fronts/capi/listener.hpp"
#include "map/earth/leader_line.hpp"
#include "map/preview/preview.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"
#include "support/meter.hpp"

namespace spread::capi {
namespace {

gis::Settings settings_from(const char* const* options) {
  gis::Settings settings;
  for (const std::string& option : gis::strings_of(options)) {
    const std::size_t mark = option.find('=');
    require(mark != std::string::npos, gis::in_quotes(option) + " is not NAME=VALUE");
    gis::set_option(settings, option.substr(0, mark), option.substr(mark + 1), gis::Scope::arrays);
  }
  return settings;
}

struct Leader {
  std::size_t point;
  gis::Wkb wkb;
};

// Everything is made before any of it is handed over, so that a failure leaves the caller's arrays alone.
struct Outcome {
  std::optional<ArrayInput> input;
  gis::Placement placement;
  gis::Report report;
  std::vector<Leader> leaders;
  std::string preview;
};

gis::Report report_of(const Outcome& outcome, const spread_gdal_points& points) {
  gis::Report report = gis::make_report(outcome.input->prepared(), outcome.placement);
  const auto& notes = outcome.input->notes();
  report.notes.insert(report.notes.begin(), notes.begin(), notes.end());
  report.skipped = points.skipped;
  if (points.feature == nullptr) return report;
  auto& features = report.bottleneck;
  for (gis::FeatureRef& feature : features) feature.fid = points.feature[feature.fid];
  features.erase(std::unique(features.begin(), features.end()), features.end());
  return report;
}

std::vector<Leader> leaders_of(const gis::PointSet& layer, const gis::PlacedSet& placed, Control control) {
  gis::LeaderLines lines(layer.crs);
  std::vector<Leader> leaders;
  for (std::size_t i = 0; i < layer.home.size(); ++i) {
    control.check();
    if (placed.position[i] == layer.home[i]) continue;
    const gis::OwnedGeometry line(OGR_G_CreateGeometry(wkbMultiLineString));
    for (const auto& [from, to] : lines.between(layer.home[i], placed.position[i])) {
      OGRGeometryH part = OGR_G_CreateGeometry(wkbLineString);
      OGR_G_AddGeometryDirectly(line.get(), part);
      for (const Vec end : {from, to}) OGR_G_AddPoint_2D(part, end.x, end.y);
    }
    OGRGeometryH simplest =
        OGR_G_GetGeometryCount(line.get()) == 1 ? OGR_G_GetGeometryRef(line.get(), 0) : line.get();
    leaders.push_back({i, gis::Wkb(OGR_G_WkbSize(simplest))});
    OGR_G_ExportToIsoWkb(simplest, wkbNDR, leaders.back().wkb.data());
  }
  return leaders;
}

void work(const spread_gdal_points& points, const gis::Settings& settings,
          const spread_gdal_callbacks& callbacks, Outcome& outcome, Control control) {
  const gis::ErrorTrap quiet;
  const ArrayInput& input = outcome.input.emplace(points, settings, control);
  const gis::Request& request = input.prepared().request;
  gis::Stopwatch stopwatch;
  outcome.placement = gis::place(request, control.part(0, 0.95));
  input.earlier().carry_over(outcome.placement.layers[0].distance);
  outcome.report = report_of(outcome, points);
  outcome.report.seconds.solve = stopwatch.lap();
  if (callbacks.leader != nullptr)
    outcome.leaders = leaders_of(input.layer(), outcome.placement.layers[0], control);
  if (callbacks.preview != nullptr) {
    outcome.preview = gis::preview_svg(request, outcome.placement, gis::summary_text(outcome.report),
                                       control.part(0.95, 1));
  }
}

void deliver(const gis::PointSet& layer, const gis::PlacedSet& placed, const spread_gdal_result& result) {
  const std::size_t count = layer.home.size();
  fill(result.x, count, [&](std::size_t i) { return placed.position[i].x; });
  fill(result.y, count, [&](std::size_t i) { return placed.position[i].y; });
  fill(result.home_x, count, [&](std::size_t i) { return layer.home[i].x; });
  fill(result.home_y, count, [&](std::size_t i) { return layer.home[i].y; });
  fill(result.distance, count, [&](std::size_t i) { return placed.distance[i]; });
  fill(result.azimuth, count, [&](std::size_t i) { return placed.azimuth[i]; });
  fill(result.radius, count, [&](std::size_t i) { return layer.radius[i]; });
  fill(result.gap, count, [&](std::size_t i) { return placed.gap[i]; });
  fill(result.status, count, [&](std::size_t i) { return placed.status[i]; });
}

void place_arrays(const spread_gdal_points& points, const gis::Settings& settings,
                  const spread_gdal_callbacks& callbacks, spread_gdal_result& result) {
  Outcome outcome;
  try {
    run_controlled(settings.threads, progress_from(callbacks.progress, callbacks.data),
                   [&](Control control) { work(points, settings, callbacks, outcome, control); });
  } catch (const gis::InvalidPoint& fault) {
    const Index point = fault.where.point;
    const std::string culprit = points.feature != nullptr ? "feature " + std::to_string(points.feature[point])
                                                          : "point " + std::to_string(point);
    throw InvalidInput(culprit + ": " + fault.what(), point);
  }
  announce(outcome.report, callbacks);
  if (callbacks.preview != nullptr) callbacks.preview(outcome.preview.c_str(), callbacks.data);
  for (const auto& [point, wkb] : outcome.leaders)
    callbacks.leader(point, wkb.data(), wkb.size(), callbacks.data);
  deliver(outcome.input->layer(), outcome.placement.layers[0], result);
  result.spread_before = outcome.input->earlier().matched_any() ? 1 : 0;
}

}  // namespace
}  // namespace spread::capi

spread_status spread_gdal_place(const spread_gdal_points* points, const char* const* options,
                                const spread_gdal_callbacks* callbacks, spread_gdal_result* result,
                                spread_error* error) {
  using namespace spread::capi;
  return guarded(error, [&] {
    const auto input = adopt(points, SPREAD_SIZE_THROUGH(spread_gdal_points, avoid_count), "points");
    auto output = adopt(result, SPREAD_SIZE_THROUGH(spread_gdal_result, spread_before), "result");
    place_arrays(input, settings_from(options), adopt_callbacks(callbacks), output);
    hand_back(output, result);
  });
}
