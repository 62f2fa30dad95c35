#include "map/options/paper.hpp"

#include "map/earth/space.hpp"
#include "map/earth/transform.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

double middle_latitude(const Crs& map, const std::vector<PointSet>& layers) {
  Range latitudes;
  for (const PointSet& layer : layers) {
    if (!layer.crs.is_located()) continue;
    std::vector<Vec> places = layer.home;
    Transform(layer.crs, map.geographic()).forward(places);
    for (const Vec place : places) {
      if (std::abs(place.y) <= 90) latitudes.add(place.y);
    }
  }
  return latitudes.low <= latitudes.high ? (latitudes.low + latitudes.high) / 2 : 0;
}

// QGIS measures a view in degrees by the way over the pole, from its middle latitude to the same on the other
// side, and takes that for 180° of the view's width. The two constants are its own.
double qgis_metres_per_degree(double latitude) {
  constexpr double earth_radius = 6378000;
  constexpr double eccentricity = 0.0810820288;
  const double angle = std::min(std::abs(latitude), 89.0) * degree;
  const double e_sin = eccentricity * std::sin(angle);
  return earth_radius * (1 - eccentricity * eccentricity) / std::pow(1 - e_sin * e_sin, 1.5) *
         (pi - 2 * angle) / 180;
}

bool has_symbols_on_paper(const MapSettings& settings) {
  const std::vector<NamedUnit> units = units_given(settings);
  return std::any_of(units.begin(), units.end(), [](const NamedUnit& named) {
    return named.unit.on_paper && named.option.find("radius") == std::string_view::npos;
  });
}

}  // namespace

Paper::Paper(const MapSettings& settings, const Crs& map, const std::vector<PointSet>& layers,
             std::vector<std::string>& notes)
    : web_mercator_(settings.zoom ? map : Crs()),
      ground_scale_(settings.zoom ? pixel_size(settings.zoom->first, settings.tile_size) / pixel_metres
                                  : settings.scale),
      map_scale_(ground_scale_) {
  if (!has_symbols_on_paper(settings)) return;
  const auto is_geographic = [](const PointSet& layer) { return layer.crs.is_geographic(); };
  if (map.is_geographic()) {
    const double latitude = middle_latitude(map, layers);
    map_scale_ *= map.spheroid().semi_major * degree / qgis_metres_per_degree(latitude);
    notes.push_back(
        "a map in degrees has no one scale: it is taken as QGIS takes it for a view centred on latitude " +
        number_text(latitude, 4));
  } else if (map.is_none() && std::any_of(layers.begin(), layers.end(), is_geographic)) {
    notes.push_back(
        "lengths on paper are for a map that is true to scale; for one drawn in degrees or in Web "
        "Mercator, name its CRS, as in " +
        settings.words.setting("map_srs", "EPSG:4326"));
  }
}

std::vector<double> Paper::ground_scales(const PointSet& layer) const {
  std::vector<double> scales(layer.home.size(), ground_scale_);
  if (web_mercator_.is_none() || !layer.crs.is_located()) return scales;
  // Northwards, where Web Mercator stretches the ellipsoid most, so that no move is longer on the screen.
  std::vector<Vec> drawn = layer.home;
  Transform(layer.crs, web_mercator_).forward(drawn);
  const auto [semi_major, flattening] = web_mercator_.spheroid();
  for (std::size_t i = 0; i < scales.size(); ++i) {
    if (is_finite(drawn[i]))
      scales[i] *= (1 - flattening) * (1 - flattening) / std::cosh(drawn[i].y / semi_major);
  }
  return scales;
}

}  // namespace spread::gis
