#include "map/options/request.hpp"

#include <algorithm>
#include <cmath>

#include "map/text/text.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

// Points that are only measured must not count as pinned, since pairs of those are left out of the figures.
constexpr double measuring_radius = 1e-12;

struct NamedUnit {
  std::string option;
  Unit unit;
};

std::vector<NamedUnit> units_given(const Settings& s) {
  std::vector<NamedUnit> units{{"-radius_unit", s.radius_unit}, {"-size_unit", s.size_unit}};
  if (s.radius) units.push_back({"-radius", s.radius->unit});
  if (s.max_radius) units.push_back({"-max_radius", s.max_radius->unit});
  if (s.spacing) units.push_back({"-spacing", s.spacing->unit});
  if (s.margin) units.push_back({"-margin", s.margin->unit});
  std::erase_if(units, [](const NamedUnit& named) { return named.unit.name.empty(); });
  return units;
}

double metres(Unit unit, const Settings& s) { return unit.on_paper ? unit.metres * s.scale : unit.metres; }

double metres(const std::optional<Length>& length, const Settings& s, double otherwise = 0) {
  return length ? length->value * metres(length->unit, s) : otherwise;
}

void refuse_units(const Settings& settings) {
  const std::string remedy =
      ", but the layer has no CRS: pass -a_srs to give it one (as in -a_srs EPSG:4326)";
  if (!settings.map_srs.empty()) throw std::invalid_argument("-map_srs is given" + remedy);
  const std::vector<NamedUnit> units = units_given(settings);
  if (units.empty()) return;
  throw std::invalid_argument(units[0].option + " is in " + std::string(units[0].unit.name) + remedy +
                              ", or give bare numbers in the layer's own units");
}

// Converts the points' own radii, or their sizes.
struct Conversion {
  std::string noun;
  double factor;
  double for_blanks;
  bool bad_is_blank;
  std::size_t blanks = 0;
  std::size_t bad = 0;

  void apply(std::vector<double>& values, std::size_t layer, std::size_t count) {
    if (values.empty()) values.assign(count, std::nan(""));
    if (values.size() != count) throw std::invalid_argument("there must be one " + noun + " for each point");
    for (std::size_t i = 0; i < count; ++i) {
      double& value = values[i];
      if (value >= 0 && value < infinity) {
        value = std::abs(value) * factor;
        continue;
      }
      if (!std::isnan(value) && !bad_is_blank) {
        throw InvalidPoint("the " + noun + " " + exact_text(value) + " is " +
                               (value < 0 ? "negative" : "infinite") + "; -skipfailures takes it as blank",
                           {layer, static_cast<Index>(i)});
      }
      bad += std::isnan(value) ? 0 : 1;
      ++blanks;
      value = for_blanks;
    }
  }

  void warn(std::vector<std::string>& warnings, bool has_default, const std::string& consequence) const {
    if (bad > 0) warnings.push_back(counted(bad, "bad " + noun + " value") + " taken as blank");
    if (blanks > 0 && !has_default) warnings.push_back(counted(blanks, "point") + consequence);
  }
};

}  // namespace

void check_lengths(const Settings& s, bool own_radii, bool own_sizes) {
  if (!s.radius && !own_radii && s.method != Method::centers) {
    throw UsageError("say how far points may move: pass -radius LEN, or -radius_field NAME");
  }
  if (metres(s.margin, s) > 0 && !s.spacing && !own_sizes) {
    throw UsageError("-margin is added to the symbols' size: pass -spacing or -size_field too");
  }
  for (const auto& [option, unit] : units_given(s)) {
    if (unit.on_paper && s.scale == 0) {
      throw UsageError(option + " is in " + std::string(unit.name) +
                       ", a length on paper: pass the map's scale, as in -scale 1:25000");
    }
  }
}

Prepared make_request(const Settings& s, std::vector<PointSet> layers) {
  const auto any = [&](auto test) { return std::any_of(layers.begin(), layers.end(), test); };
  const bool no_points = !any([](const PointSet& layer) { return !layer.home.empty(); });
  const bool own_radii = any([](const PointSet& layer) { return !layer.radius.empty(); });
  const bool own_sizes = any([](const PointSet& layer) { return !layer.size.empty(); });
  check_lengths(s, own_radii || no_points, own_sizes || no_points);

  Prepared prepared;
  for (PointSet& layer : layers) layer.crs = defined_or_null(layer.crs);
  prepared.plain_units = !any([](const PointSet& layer) { return layer.crs != nullptr; });
  if (prepared.plain_units && !no_points) refuse_units(s);
  if (!s.map_srs.empty()) prepared.map_crs = parse_srs(s.map_srs, "-map_srs");

  Request& request = prepared.request;
  request.metric = s.metric;
  request.method = s.method;
  request.spacing = metres(s.spacing, s);
  request.margin = metres(s.margin, s);
  request.map_crs = prepared.map_crs.get();

  Conversion radii{"radius", metres(s.radius_unit, s), metres(s.radius, s, own_radii ? 0 : measuring_radius),
                   s.skip_failures};
  Conversion sizes{"size", metres(s.size_unit, s), request.spacing, s.skip_failures};
  const double cap = metres(s.max_radius, s, infinity);
  for (std::size_t i = 0; i < layers.size(); ++i) {
    PointSet& layer = layers[i];
    radii.apply(layer.radius, i, layer.home.size());
    for (double& radius : layer.radius) radius = std::min(radius, cap);
    if (own_sizes) sizes.apply(layer.size, i, layer.home.size());
  }
  radii.warn(prepared.warnings, s.radius || !own_radii,
             " with a blank radius pinned; -radius lets them move");
  sizes.warn(prepared.warnings, s.spacing.has_value(),
             " with a blank size given none; -spacing gives them one");
  request.layers = std::move(layers);
  return prepared;
}

OwnedSrs parse_srs(const std::string& text, const std::string& option) {
  const ErrorTrap trap;
  OwnedSrs crs(OSRNewSpatialReference(nullptr));
  if (OSRSetFromUserInput(crs.get(), text.c_str()) != OGRERR_NONE) {
    throw UsageError(option + ": " + in_quotes(text) + " is not a known CRS; write it as in EPSG:4326");
  }
  OSRSetAxisMappingStrategy(crs.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return crs;
}

OGRSpatialReferenceH defined_or_null(OGRSpatialReferenceH crs) {
  const char* name = crs != nullptr ? OSRGetName(crs) : nullptr;
  if (name == nullptr) return crs;
  std::string words = lower_case(name);
  std::replace(words.begin(), words.end(), '_', ' ');  // as a shapefile's .prj spells them
  const bool placeholder = words.ends_with("undefined geographic srs") ||
                           words.ends_with("undefined cartesian srs") || words == "undefined srs";
  return placeholder ? nullptr : crs;
}

}  // namespace spread::gis
