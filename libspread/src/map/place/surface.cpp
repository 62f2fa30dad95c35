#include "map/place/surface.hpp"

#include "map/earth/grid_scale.hpp"

namespace spread::gis {

namespace {

bool share_one_crs(const Run& run) {
  for (std::size_t layer = 1; layer < run.layer_count(); ++layer) {
    if (!(run.crs(layer) == run.crs(0))) return false;
  }
  return true;
}

bool lie_on_true_grid(const Run& run) {
  if (run.crs(0).is_geographic() || !share_one_crs(run)) return false;
  for (std::size_t layer = 0; layer < run.layer_count(); ++layer) {
    if (!is_true_to_scale(grid_scale(run.crs(0), run.layer(layer).home))) return false;
  }
  return true;
}

}  // namespace

Measure measure_of(const Run& run) {
  const bool is_located = run.crs(0).is_located();
  if (run.map_crs() == nullptr)
    return !is_located || lie_on_true_grid(run) ? Measure::grid : Measure::ellipsoid;
  const Crs map(run.map_crs());
  if (!map.is_located()) {
    throw std::invalid_argument("-map_srs needs a CRS that is tied to the earth, and '" + map.name() +
                                "' is not");
  }
  if (!is_located) throw std::invalid_argument("-map_srs needs a layer with a CRS: give it one with -s_srs");
  return map == run.crs(0) && lie_on_true_grid(run) ? Measure::grid : Measure::map;
}

std::unique_ptr<Surface> project(const Run& run, std::vector<std::string>& notes, Control control) {
  const Measure measure = measure_of(run);
  if (measure == Measure::grid) return grid_surface(run);
  if (measure == Measure::map) return map_surface(run, Crs(run.map_crs()), control);
  if (!share_one_crs(run)) {
    notes.emplace_back("the layers' CRSs differ, so lengths are measured on the ellipsoid");
  } else if (!run.crs(0).is_geographic()) {
    notes.push_back("'" + run.crs(0).name() +
                    "' is over 1% from true scale here, so lengths are measured on the ellipsoid");
  }
  return globe_surface(run, control);
}

}  // namespace spread::gis
