#include "map/place/check.hpp"

#include <cpl_string.h>

#include <algorithm>

#include "map/text/text.hpp"

namespace spread::gis {

namespace {

bool is_length(double value) { return value >= 0 && value <= max_length; }

std::string not_a_length(const std::string& what, double value) {
  return "the " + what + " is " + number_text(value) + ", but must be from 0 to " + number_text(max_length);
}

void check_angles(Vec home, double turn, PointRef where) {
  // Files hold poles such as 90.00000000000001.
  if (std::abs(home.y) > turn / 4 * (1 + 1e-12)) {
    throw InvalidPoint("latitude " + number_text(home.y) + " is beyond " + number_text(turn / 4) +
                           ": longitude and latitude may be swapped, or the CRS may be wrong (see -s_srs)",
                       where);
  }
  if (std::abs(home.x) > 1.5 * turn) {
    throw InvalidPoint("longitude " + number_text(home.x) + " is far beyond " + number_text(turn / 2) +
                           ": the CRS may be wrong (see -s_srs)",
                       where);
  }
}

void check_layer(const Run& run, std::size_t layer, Control control) {
  const PointSet& set = run.layer(layer);
  if (set.radius.size() != set.home.size() || (!set.size.empty() && set.size.size() != set.home.size())) {
    throw std::invalid_argument("a layer needs one radius for each point, and one size for each or none");
  }
  const double turn = run.crs(layer).is_geographic() ? run.crs(layer).full_turn() : infinity;
  for (Index i = 0; i < set.home.size(); ++i) {
    control.check();
    const Vec home = set.home[i];
    if (!is_length(std::abs(home.x)) || !is_length(std::abs(home.y))) {
      throw InvalidPoint("the coordinates " + point_text(home) + " must be finite, and at most " +
                             number_text(max_length) + " in size",
                         {layer, i});
    }
    if (!is_length(set.radius[i])) throw InvalidPoint(not_a_length("radius", set.radius[i]), {layer, i});
    if (!set.size.empty() && !is_length(set.size[i])) {
      throw InvalidPoint(not_a_length("size", set.size[i]), {layer, i});
    }
    check_angles(home, turn, {layer, i});
  }
}

}  // namespace

std::string number_text(double value) { return CPLSPrintf("%.10g", value); }

std::string point_text(Vec point) { return "(" + number_text(point.x) + ", " + number_text(point.y) + ")"; }

void check_request(const Run& run, Control control) {
  const Request& request = run.request();
  if (!is_length(request.spacing)) throw std::invalid_argument(not_a_length("spacing", request.spacing));
  if (!is_length(request.margin)) throw std::invalid_argument(not_a_length("margin", request.margin));
  if (run.count() > max_points) {
    throw std::invalid_argument(std::to_string(run.count()) + " points are more than the limit of " +
                                std::to_string(max_points));
  }
  for (std::size_t layer = 0; layer < run.layer_count(); ++layer) check_layer(run, layer, control);
}

std::vector<std::string> notes_on(const Run& run) {
  std::size_t at_origin = 0;
  for (std::size_t layer = 0; layer < run.layer_count(); ++layer) {
    const std::vector<Vec>& home = run.layer(layer).home;
    if (run.crs(layer).is_located()) at_origin += std::count(home.begin(), home.end(), Vec{});
  }
  if (at_origin < 2) return {};
  return {counted(at_origin, "point") + " lie at (0, 0), and look like missing positions"};
}

}  // namespace spread::gis
