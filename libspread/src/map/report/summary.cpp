// The report in words.

#include <algorithm>
#include <cmath>

#include "map/report/report.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

// A spacing that is said to fit is rounded down, and a bound up, so that both stay true.
enum class Round { nearest, down, up };

std::string four_digits(double value, Round round) {
  if (value < 1e-100) return "0";
  const double step = std::pow(10.0, std::floor(std::log10(value)) - 3);
  const double steps = value / step;
  double whole = std::round(steps);
  if (round == Round::down) whole = std::floor(steps + 1e-6);
  if (round == Round::up) whole = std::ceil(steps - 1e-6);
  return number_text(whole * step, 12);
}

std::string distance(const Report& report, double value, Round round = Round::nearest) {
  if (report.plain_units) return four_digits(value, round) + " units";
  return value < 1e4 ? four_digits(value, round) + " m" : four_digits(value / 1000, round) + " km";
}

std::string movement(const Report& report) {
  const Figures& figures = report.figures;
  std::string line = counted(figures.points, "point") + ": " + counted(figures.moved, "") + " moved";
  if (figures.fit != Fit::no_spacing) line += ", " + counted(figures.crowded, "") + " crowded";
  if (report.if_crowded == IfCrowded::hide) line += ", " + counted(figures.hidden, "") + " hidden";
  if (figures.pinned > 0) line += ", " + counted(figures.pinned, "") + " pinned";
  if (report.skipped > 0)
    line += "; " + counted(report.skipped, report.words.name("feature")) + " with no point skipped";
  if (figures.moved > 0) {
    line += ". Mean move " + distance(report, figures.mean_displacement) + ", longest " +
            distance(report, figures.max_displacement);
  }
  return line + (report.is_unlimited ? ". No radius was given, so nothing limited the moves.\n" : ".\n");
}

std::string closest_pair(const Report& report) {
  const Figures& figures = report.figures;
  if (!std::isfinite(figures.closest)) return "There is no pair of points in which one can move.\n";
  std::string line = "Closest pair: " + distance(report, figures.closest);
  if (report.method == Method::centers) return line + ".\n";
  line += " (was " + distance(report, figures.closest_before) + ")";
  if (std::isfinite(figures.upper_bound)) {
    line += ". No placement can exceed " + distance(report, figures.upper_bound, Round::up);
  }
  return line + ".\n";
}

std::string shrinking(const Report& report) {
  return "Symbols are shrunk to " + four_digits(100 * report.figures.size_factor, Round::down) +
         "% of their size.";
}

std::string fit(const Report& report) {
  const Figures& figures = report.figures;
  std::string subject = report.sized
                            ? "The room that the symbols need"
                            : "The spacing of " + distance(report, figures.size_factor * report.spacing);
  if (figures.size_factor < 1) subject.insert(0, shrinking(report) + " ");
  if (figures.fit == Fit::met) {
    return subject + (figures.crowded > figures.obstructed
                          ? " is met wherever a point can move; some pinned points overlap.\n"
                          : " is met.\n");
  }
  if (report.method == Method::centers) return subject + " is not met.\n";
  const std::string verdict = figures.fit == Fit::impossible
                                  ? " is proved impossible in the tightest spot"
                                  : " was not reached, though not proved impossible";
  if (report.sized) {
    return subject + verdict + "; " + four_digits(100 * figures.share_reached, Round::down) +
           "% of it is known to fit.\n";
  }
  return subject + verdict + "; the largest known to fit is " +
         distance(report, figures.closest, Round::down) + ".\n";
}

std::string bottleneck(const std::vector<FeatureRef>& features, const std::string& noun) {
  constexpr std::size_t most_named = 5;
  const std::size_t named = std::min(features.size(), most_named);
  std::string text = noun + (features.size() == 1 ? " " : "s ");
  for (std::size_t i = 0; i < named; ++i) {
    const std::string& layer = features[i].layer;
    text += (i > 0 ? ", " : "") + std::to_string(features[i].fid);
    const bool layer_ends = i + 1 == named || features[i + 1].layer != layer;
    if (layer_ends && !layer.empty()) text += " of " + in_quotes(layer);
  }
  return named < features.size() ? text + " and " + counted(features.size() - named, "") + " more" : text;
}

std::string one_placement(const Report& report) {
  const Figures& figures = report.figures;
  std::string text = movement(report) + closest_pair(report);
  if (figures.fit != Fit::no_spacing) text += fit(report);
  if ((figures.fit != Fit::met || figures.size_factor < 1) && !report.bottleneck.empty()) {
    text += "The bottleneck is at " + bottleneck(report.bottleneck, report.words.name("feature"));
    text += figures.fit == Fit::no_spacing && report.method != Method::centers
                ? "; " + report.words.option("spacing") + " spreads the rest further.\n"
                : ".\n";
  }
  if (figures.obstructed > 0)
    text += counted(figures.obstructed, "symbol") + " could not clear an obstacle.\n";
  return text + report.advice;
}

std::string each_zoom(const Report& report) {
  std::string text;
  bool is_crowded = false;
  for (const Report& part : report.zooms) {
    text += "Zoom " + std::to_string(part.zoom.value_or(0)) + ": " + movement(part);
    if (part.figures.size_factor < 1) text.insert(text.size() - 1, " " + shrinking(part));
    is_crowded |= !part.advice.empty();
  }
  return is_crowded ? text + "For a clean map at every zoom, use " +
                          report.words.setting("if_crowded", "hide") + ".\n"
                    : text;
}

}  // namespace

std::string summary_text(const Report& report) {
  std::string text = report.zooms.empty() ? one_placement(report) : each_zoom(report);
  for (const std::string& note : report.notes) text += "Note: " + note + (note.ends_with('.') ? "\n" : ".\n");
  return text;
}

}  // namespace spread::gis
