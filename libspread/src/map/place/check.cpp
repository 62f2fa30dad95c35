#include "map/place/check.hpp"

#include <algorithm>

#include "map/text/text.hpp"

namespace spread::gis {

namespace {

bool is_length(double value) { return value >= 0 && value <= max_length; }

std::string not_a_length(const std::string& what, double value) {
  return "the " + what + " is " + number_text(value) + ", but must be from 0 to " + number_text(max_length);
}

double turn_of(const Crs& crs) { return crs.is_geographic() ? crs.full_turn() : infinity; }

// Empty if there is none.
std::string fault_of(Vec home, double turn, const std::string& see_crs) {
  if (!is_length(std::abs(home.x)) || !is_length(std::abs(home.y)))
    return "the coordinates " + point_text(home) + " must be finite, and at most " + number_text(max_length) +
           " in size";
  // Files hold poles such as 90.00000000000001.
  if (std::abs(home.y) > turn / 4 * (1 + 1e-12)) {
    return "latitude " + number_text(home.y) + " is beyond " + number_text(turn / 4) +
           ": longitude and latitude may be swapped, or the CRS may be wrong" + see_crs;
  }
  if (std::abs(home.x) > 1.5 * turn)
    return "longitude " + number_text(home.x) + " is far beyond " + number_text(turn / 2) +
           ": the CRS may be wrong" + see_crs;
  return {};
}

void check_layer(const PointList& list, std::size_t layer, Control control) {
  const PointSet& set = list.layer(layer);
  if (set.radius.size() != set.home.size() || (!set.size.empty() && set.size.size() != set.home.size())) {
    throw std::invalid_argument("a layer needs one radius for each point, and one size for each or none");
  }
  const double turn = turn_of(list.crs(layer));
  const std::string see_crs = list.request().words.see("s_srs");
  for (Index i = 0; i < set.home.size(); ++i) {
    control.check();
    if (const std::string fault = fault_of(set.home[i], turn, see_crs); !fault.empty())
      throw InvalidPoint(
          fault + "; " + list.request().words.option("skipfailures") + " leaves such points out", {layer, i});
    if (!is_length(set.radius[i])) throw InvalidPoint(not_a_length("radius", set.radius[i]), {layer, i});
    if (!set.size.empty() && !is_length(set.size[i])) {
      throw InvalidPoint(not_a_length("size", set.size[i]), {layer, i});
    }
  }
}

}  // namespace

bool is_usable(const Crs& crs, Vec home) { return fault_of(home, turn_of(crs), {}).empty(); }

std::string point_text(Vec point) { return "(" + number_text(point.x) + ", " + number_text(point.y) + ")"; }

void check_request(const PointList& list, Control control) {
  const Request& request = list.request();
  if (!is_length(request.spacing)) throw std::invalid_argument(not_a_length("spacing", request.spacing));
  if (!is_length(request.margin)) throw std::invalid_argument(not_a_length("margin", request.margin));
  if (list.count() > max_points) {
    throw std::invalid_argument(std::to_string(list.count()) + " points are more than the limit of " +
                                std::to_string(max_points));
  }
  for (std::size_t layer = 0; layer < list.layer_count(); ++layer) check_layer(list, layer, control);
}

std::vector<std::string> notes_on(const PointList& list) {
  std::size_t at_origin = 0;
  for (std::size_t layer = 0; layer < list.layer_count(); ++layer) {
    const std::vector<Vec>& home = list.layer(layer).home;
    if (list.crs(layer).is_located()) at_origin += std::count(home.begin(), home.end(), Vec{});
  }
  if (at_origin < 2) return {};
  return {counted(at_origin, "point") + " lie at (0, 0), and look like missing positions"};
}

}  // namespace spread::gis
