#include "capi/arrays/place_arrays.hpp"

#include <chrono>
#include <numeric>

#include "capi/arrays/array_input.hpp"
#include "capi/arrays/boundary.hpp"
#include "map/earth/leader_line.hpp"
#include "map/options/table.hpp"
#include "map/place/place.hpp"
#include "map/preview/preview.hpp"
#include "map/report/report.hpp"
#include "map/text/text.hpp"

namespace spread::capi {
namespace {

static_assert(int(Status::hidden) == SPREAD_POINT_HIDDEN);

struct Outcome {
  ArrayInput input;
  gis::Placement placement;
  gis::Report report;
  std::vector<std::uint64_t> leader_points;
  std::vector<double> leader_ends;
  std::string preview;
};

void make_report(const spread_map_points& points, Outcome& outcome) {
  outcome.report = gis::make_report(outcome.input.prepared, outcome.placement);
  std::vector<gis::FeatureRef>& features = outcome.report.bottleneck;
  for (gis::FeatureRef& feature : features) {
    const Index i = outcome.input.given(feature.fid);
    feature.fid = points.feature != nullptr ? points.feature[i] : i;
  }
  features.erase(std::unique(features.begin(), features.end()), features.end());
}

void make_leaders(Outcome& outcome, Control control) {
  const gis::PointSet& layer = outcome.input.layer();
  const std::vector<Vec>& position = outcome.placement.layers[0].position;
  std::vector<Index> moved;
  std::vector<gis::Segment> moves;
  for (Index i = 0; i < position.size(); ++i) {
    if (position[i] == layer.home[i]) continue;
    moved.push_back(outcome.input.given(i));
    moves.push_back({layer.home[i], position[i]});
  }
  for (const auto& [move, line] : gis::LeaderLines(layer.crs, control).along(moves)) {
    outcome.leader_points.push_back(moved[move]);
    outcome.leader_ends.insert(outcome.leader_ends.end(), {line.from.x, line.from.y, line.to.x, line.to.y});
  }
}

void deliver_arrays(const spread_map_points& points, const Outcome& outcome,
                    const spread_map_result& result) {
  const ArrayInput& input = outcome.input;
  const gis::PointSet& layer = input.layer();
  const gis::PlacedSet& placed = outcome.placement.layers[0];
  const std::size_t count = layer.home.size();
  const auto put = [&](auto* array, const auto& value_at, const auto& if_skipped) {
    Index point = 0;
    fill(array, points.count, [&](std::size_t i) {
      return point < count && input.given(point) == i ? value_at(point++) : if_skipped(i);
    });
  };
  const auto null = [](std::size_t) { return std::nan(""); };
  const auto zero = [](std::size_t) { return Index{0}; };
  put(
      result.x, [&](Index i) { return placed.position[i].x; }, [&](std::size_t i) { return points.x[i]; });
  put(
      result.y, [&](Index i) { return placed.position[i].y; }, [&](std::size_t i) { return points.y[i]; });
  put(
      result.home_x, [&](Index i) { return layer.home[i].x; }, null);
  put(
      result.home_y, [&](Index i) { return layer.home[i].y; }, null);
  put(
      result.distance, [&](Index i) { return placed.distance[i]; }, null);
  put(
      result.azimuth, [&](Index i) { return placed.azimuth[i]; }, null);
  put(
      result.radius, [&](Index i) { return input.prepared.radius_applied(layer, i); }, null);
  put(
      result.gap, [&](Index i) { return std::isfinite(placed.gap[i]) ? placed.gap[i] : null(i); }, null);
  put(
      result.size,
      [&](Index i) { return input.prepared.size_to_draw(layer, i, outcome.placement.figures.size_factor); },
      null);
  put(
      result.count, [&](Index i) { return placed.count.empty() ? 1 : placed.count[i]; }, zero);
  put(
      result.status, [&](Index i) { return int(placed.status[i]); },
      [](std::size_t) { return int(SPREAD_POINT_SKIPPED); });

  // A skipped part describes its feature only if no other can. The one that does counts for all.
  if (result.described != nullptr) std::fill_n(result.described, points.count, 0);
  for (std::size_t first = 0, end = 1, point = 0; result.described != nullptr && first < points.count;
       first = end++) {
    while (points.feature != nullptr && end < points.count && points.feature[end] == points.feature[first])
      ++end;
    const Index first_point = point;
    while (point < count && input.given(point) < end) ++point;
    const std::size_t described =
        point > first_point ? input.given(placed.furthest(first_point, point)) : first;
    result.described[described] = 1;
    if (result.count != nullptr && !placed.count.empty())
      result.count[described] =
          std::accumulate(placed.count.begin() + first_point, placed.count.begin() + point, Index{0});
  }
}

void announce(const Outcome& outcome, const spread_map_host& listener) {
  tell_report(outcome.report, listener);
  if (listener.preview != nullptr) listener.preview(outcome.preview.c_str(), listener.data);
  if (listener.leaders != nullptr)
    listener.leaders(outcome.leader_points.size(), outcome.leader_points.data(), outcome.leader_ends.data(),
                     listener.data);
}

}  // namespace

void tell_report(const gis::Report& report, const spread_map_host& listener) {
  const auto tell = [&](spread_map_text_fn callback, const std::string& text) {
    if (callback != nullptr) callback(gis::valid_utf8(text).c_str(), listener.data);
  };
  for (const std::string& warning : report.warnings) tell(listener.warning, warning);
  tell(listener.summary, gis::summary_text(report));
  tell(listener.report, gis::report_json(report));
}

void place_arrays(const spread_map_points& points, const gis::MapSettings& settings,
                  const Geography& geography, const spread_map_host& listener, CallerThread& caller,
                  spread_map_result& result) {
  Outcome outcome;
  ArrayInput& input = outcome.input;
  const auto work = [&](Control control) {
    input.read(points, settings, geography.describe, control);
    gis::Request& request = input.prepared.request;
    geography.add_shapes(request, control);
    const auto start = std::chrono::steady_clock::now();
    outcome.placement = gis::place(request, control.part(0, 0.95));
    input.earlier.carry_over(outcome.placement.layers[0].distance);
    make_report(points, outcome);
    outcome.report.seconds.solve =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (listener.leaders != nullptr) make_leaders(outcome, control);
    if (listener.preview != nullptr)
      outcome.preview = gis::preview_svg(request, outcome.placement, gis::summary_text(outcome.report),
                                         control.part(0.95, 1));
  };
  try {
    caller.run(settings.threads, progress_from(listener.progress, listener.data), work);
  } catch (const gis::InvalidPoint& fault) {
    throw InvalidInput(fault.what(), input.given(fault.where.point));
  }
  announce(outcome, listener);
  deliver_arrays(points, outcome, result);
  result.spread_before = input.earlier.matched_any() ? 1 : 0;
  result.has_size = input.prepared.has_sizes_to_draw() ? 1 : 0;
  result.has_count = input.prepared.has_counts() ? 1 : 0;
}

gis::MapSettings settings_from(const char* const* options, gis::Wording words) {
  gis::MapSettings settings;
  settings.words = std::move(words);
  for (const std::string& option : gis::strings_of(options)) gis::set_map_option(settings, option);
  return settings;
}

}  // namespace spread::capi
