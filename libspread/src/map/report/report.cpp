#include "map/report/report.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "map/options/table.hpp"
#include "map/report/advice.hpp"
#include "map/text/json.hpp"

namespace spread::gis {
namespace {

constexpr int format_version = 1;
constexpr std::array fit_names{"none", "met", "not_reached", "impossible"};

std::string list_of(std::vector<std::string> lines) {
  for (std::string& line : lines) line = json::text(line);
  return json::list(lines);
}

// One entry for each layer.
std::string list_of(const std::vector<FeatureRef>& features) {
  std::vector<std::string> entries;
  for (auto feature = features.begin(); feature != features.end();) {
    const std::string& layer = feature->layer;
    std::vector<std::string> fids;
    for (; feature != features.end() && feature->layer == layer; ++feature)
      fids.push_back(std::to_string(feature->fid));
    entries.push_back(json::object({{"layer", json::text(layer)}, {"fids", json::list(fids)}}));
  }
  return json::list(entries);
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
  report.if_crowded = request.if_crowded;
  report.plain_units = prepared.plain_units;
  report.is_unlimited = request.is_unlimited;
  report.skipped = prepared.skipped;
  report.words = request.words;
  if (prepared.settings.zoom) report.zoom = prepared.settings.zoom->first;
  report.advice = advice_on_crowding(prepared.settings, placement.figures, report.sized);
  for (const PointRef& point : placement.figures.bottleneck) report.bottleneck.push_back({"", point.point});
  report.notes = prepared.notes;
  report.notes.insert(report.notes.end(), placement.notes.begin(), placement.notes.end());
  if (report.plain_units && placement.figures.points > 0) {
    report.notes.push_back("there is no CRS, so lengths are in the coordinates' own units; " +
                           request.words.option("a_srs") + " assigns one");
  }
  report.warnings = prepared.warnings;
  report.warnings.insert(report.warnings.end(), placement.warnings.begin(), placement.warnings.end());
  return report;
}

namespace {

json::Members figures_in(const Report& report) {
  const Figures& figures = report.figures;

  const bool spaced = figures.fit != Fit::no_spacing;
  using json::number;
  using std::to_string;
  return {
      {"points", to_string(figures.points)},
      {"moved", to_string(figures.moved)},
      {"crowded", to_string(figures.crowded)},
      {"hidden", to_string(figures.hidden)},
      {"skipped", to_string(report.skipped)},
      {"pinned", to_string(figures.pinned)},
      {"free", to_string(figures.free)},
      {"obstructed", to_string(figures.obstructed)},
      {"metric", json::text(name_of(report.metric))},
      {"method", json::text(name_of(report.method))},
      {"unit", json::text(report.plain_units ? "plain" : "m")},
      {"spacing", number(report.spacing > 0 ? report.spacing : infinity)},
      {"fit", json::text(fit_names.at(static_cast<std::size_t>(figures.fit)))},
      {"share_reached", number(spaced ? figures.share_reached : infinity)},
      {"size_factor", number(figures.size_factor)},
      {"closest_before", number(figures.closest_before)},
      {"closest", number(figures.closest)},
      {"upper_bound", number(figures.upper_bound)},
      {"guarantee", number(figures.guarantee.value_or(infinity))},
      {"mean_displacement", number(figures.mean_displacement)},
      {"max_displacement", number(figures.max_displacement)},
  };
}

}  // namespace

std::string report_json(const Report& report) {
  json::Members members = figures_in(report);
  members.insert(members.begin(), {"format_version", std::to_string(format_version)});
  std::vector<std::string> zooms;
  for (const Report& part : report.zooms) {
    json::Members own = figures_in(part);
    own.insert(own.begin(), {"zoom", std::to_string(part.zoom.value_or(0))});
    zooms.push_back(json::object(own));
  }
  if (!zooms.empty()) members.emplace_back("zooms", json::list(zooms));
  const auto [read, solve, write] = report.seconds;
  members.emplace_back("seconds", json::object({{"read", json::number(read)},
                                                {"solve", json::number(solve)},
                                                {"write", json::number(write)}}));
  members.emplace_back("notes", list_of(report.notes));
  members.emplace_back("warnings", list_of(report.warnings));
  members.emplace_back("bottleneck", list_of(report.bottleneck));
  return json::object(members) + "\n";
}

}  // namespace spread::gis
