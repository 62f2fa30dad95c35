#include "map/place/surface.hpp"

#include "map/earth/grid_scale.hpp"

namespace spread::gis {

namespace {

bool share_one_crs(const PointList& list) {
  for (std::size_t layer = 1; layer < list.layer_count(); ++layer) {
    if (!(list.crs(layer) == list.crs(0))) return false;
  }
  return true;
}

bool lie_on_true_grid(const PointList& list) {
  if (list.crs(0).is_geographic() || !share_one_crs(list)) return false;
  for (std::size_t layer = 0; layer < list.layer_count(); ++layer) {
    if (!is_true_to_scale(grid_scale(list.crs(0), list.layer(layer).home))) return false;
  }
  return true;
}

}  // namespace

Measure measure_of(const PointList& list) {
  const bool is_located = list.crs(0).is_located();
  const Crs map = list.map_crs();
  const Wording& words = list.request().words;
  const std::string option = words.option(list.request().map_option);
  if (map.is_none()) return !is_located || lie_on_true_grid(list) ? Measure::grid : Measure::ellipsoid;

  if (!map.is_located()) {
    throw std::invalid_argument(option + " needs a CRS that is tied to the earth, and '" + map.name() +
                                "' is not");
  }
  if (!is_located)
    throw std::invalid_argument(option + " needs a layer with a CRS: give it one with " +
                                words.option("a_srs"));
  return map == list.crs(0) && lie_on_true_grid(list) ? Measure::grid : Measure::map;
}

std::unique_ptr<Surface> project(const PointList& list, std::vector<std::string>& notes, Control control) {
  const Measure measure = measure_of(list);
  if (measure == Measure::grid) return grid_surface(list);
  if (measure == Measure::map) return map_surface(list, list.map_crs(), control);
  if (!share_one_crs(list)) {
    notes.emplace_back("the layers' CRSs differ, so lengths are measured on the ellipsoid");
  } else if (!list.crs(0).is_geographic()) {
    notes.push_back("'" + list.crs(0).name() +
                    "' is over 1% from true scale here, so lengths are measured on the ellipsoid");
  }
  return globe_surface(list, control);
}

}  // namespace spread::gis
