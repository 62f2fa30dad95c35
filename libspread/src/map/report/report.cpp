#include "map/report/report.hpp"

#include <cpl_json.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace spread::gis {
namespace {

constexpr int format_version = 1;
constexpr std::array fit_names{"none", "met", "not_reached", "impossible"};

// JSON has no infinity.
void add_figure(CPLJSONObject& object, const std::string& key, double value) {
  if (std::isfinite(value)) {
    object.Add(key, value);
  } else {
    object.AddNull(key);
  }
}

CPLJSONArray array_of(const std::vector<std::string>& lines) {
  CPLJSONArray array;
  for (const std::string& line : lines) array.Add(line);
  return array;
}

// One entry for each layer.
CPLJSONArray array_of(const std::vector<FeatureRef>& features) {
  CPLJSONArray array;
  for (auto feature = features.begin(); feature != features.end();) {
    const std::string& layer = feature->layer;
    CPLJSONArray fids;
    for (; feature != features.end() && feature->layer == layer; ++feature)
      fids.Add(static_cast<GInt64>(feature->fid));
    CPLJSONObject entry;
    entry.Add("layer", layer);
    entry.Add("fids", fids);
    array.Add(entry);
  }
  return array;
}

}  // namespace

Report make_report(const Prepared& prepared, const Placement& placement) {
  const Request& request = prepared.request;
  Report report;
  report.figures = placement.figures;
  report.metric = request.metric;
  report.method = request.method;
  report.spacing = request.spacing > 0 ? request.spacing + request.margin : 0;
  report.sized = std::any_of(request.layers.begin(), request.layers.end(),
                             [](const PointSet& layer) { return !layer.size.empty(); });
  report.plain_units = prepared.plain_units;
  for (const PointRef& point : placement.figures.bottleneck) report.bottleneck.push_back({"", point.point});
  report.notes = placement.notes;
  if (report.plain_units && placement.figures.points > 0) {
    report.notes.emplace_back(
        "there is no CRS, so lengths are in the coordinates' own units; -a_srs assigns one");
  }
  report.warnings = prepared.warnings;
  report.warnings.insert(report.warnings.end(), placement.warnings.begin(), placement.warnings.end());
  return report;
}

std::string report_json(const Report& report) {
  const Figures& figures = report.figures;
  const bool spaced = figures.fit != Fit::no_spacing;
  CPLJSONObject json;
  const auto add_count = [&](const char* key, std::size_t count) {
    json.Add(key, static_cast<GInt64>(count));
  };
  json.Add("format_version", format_version);
  add_count("points", figures.points);
  add_count("moved", figures.moved);
  add_count("crowded", figures.crowded);
  add_count("skipped", report.skipped);
  add_count("pinned", figures.pinned);
  add_count("free", figures.free);
  add_count("obstructed", figures.obstructed);
  json.Add("metric", std::string(name_of(report.metric)));
  json.Add("method", std::string(name_of(report.method)));
  json.Add("unit", report.plain_units ? "plain" : "m");
  add_figure(json, "spacing", report.spacing > 0 ? report.spacing : infinity);
  json.Add("fit", fit_names.at(static_cast<std::size_t>(figures.fit)));
  add_figure(json, "share_reached", spaced ? figures.share_reached : infinity);
  add_figure(json, "closest_before", figures.closest_before);
  add_figure(json, "closest", figures.closest);
  add_figure(json, "upper_bound", figures.upper_bound);
  add_figure(json, "guarantee", figures.guarantee.value_or(infinity));
  add_figure(json, "mean_displacement", figures.mean_displacement);
  add_figure(json, "max_displacement", figures.max_displacement);
  CPLJSONObject seconds;
  seconds.Add("read", report.seconds.read);
  seconds.Add("solve", report.seconds.solve);
  seconds.Add("write", report.seconds.write);
  json.Add("seconds", seconds);
  json.Add("notes", array_of(report.notes));
  json.Add("warnings", array_of(report.warnings));
  json.Add("bottleneck", array_of(report.bottleneck));
  return json.Format(CPLJSONObject::PrettyFormat::Pretty) + "\n";
}

}  // namespace spread::gis
