#include "map/options/prepare.hpp"

#include "map/options/paper.hpp"
#include "map/options/slips.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

// Points that are only measured must not count as pinned, since pairs of those are left out of the figures.
constexpr double measuring_radius = 1e-12;
// Stands in for no radius: a quarter of the way round the earth.
constexpr double unlimited_on_earth = 1e7;

void refuse_units(const MapSettings& s) {
  const Wording& words = s.words;
  const std::string remedy = ", but the layer has no CRS: pass " + words.option("a_srs") +
                             " to give it one (as in " + words.setting("a_srs", "EPSG:4326") + ")";
  if (s.zoom || !s.map_srs.empty())
    throw std::invalid_argument(words.option(s.zoom ? "zoom" : "map_srs") + " is given" + remedy);
  const std::vector<NamedUnit> units = units_given(s);
  if (units.empty()) return;
  throw std::invalid_argument(words.option(units[0].option) + " is in " + std::string(units[0].unit.name) +
                              remedy + ", or give bare numbers in the layer's own units");
}

// Checks one kind of the points' own values, and leaves NaN for the blanks.
class OwnValues {
 public:
  OwnValues(std::string noun, const MapSettings& settings, bool may_be_negative = false)
      : noun_(std::move(noun)), settings_(settings), least_(may_be_negative ? -max_double : 0) {}

  void check(std::vector<double>& values, std::size_t layer, std::size_t count) {
    if (values.empty()) values.assign(count, std::nan(""));
    if (values.size() != count) throw std::invalid_argument("there must be one " + noun_ + " for each point");
    for (Index i = 0; i < count; ++i) {
      double& value = values[i];
      if (value >= least_ && value <= max_double) continue;
      if (!std::isnan(value) && !settings_.skip_failures) {
        throw InvalidPoint("the " + noun_ + " " + exact_text(value) + " is " +
                               (value < least_ && least_ == 0 ? "negative" : "infinite") + "; " +
                               settings_.words.option("skipfailures") + " takes it as blank",
                           {layer, i});
      }
      bad_ += std::isnan(value) ? 0 : 1;
      ++blanks_;
      value = std::nan("");
    }
  }

  // `consequence` is empty where blanks have a value.
  void warn(std::vector<std::string>& warnings, const std::string& consequence) const {
    if (bad_ > 0) warnings.push_back(counted(bad_, "bad " + noun_ + " value") + " taken as blank");
    if (blanks_ > 0 && !consequence.empty()) warnings.push_back(counted(blanks_, "point") + consequence);
  }

 private:
  static constexpr double max_double = std::numeric_limits<double>::max();
  std::string noun_;
  const MapSettings& settings_;
  double least_;
  std::size_t blanks_ = 0;
  std::size_t bad_ = 0;
};

void convert_sizes(Prepared& prepared, const Paper& paper) {
  const MapSettings& s = prepared.settings;
  std::vector<PointSet>& layers = prepared.request.layers;
  OwnValues own(s.max_size ? "quantity" : "size", s);
  double largest = 0;
  for (std::size_t k = 0; k < layers.size(); ++k) {
    own.check(layers[k].size, k, layers[k].home.size());
    for (const double value : layers[k].size) largest = std::max(largest, value);
  }
  for (PointSet& layer : layers) {
    for (double& size : layer.size) {
      if (s.max_size) {
        size = size > 0 ? paper.on_map(s.max_size) * std::sqrt(size / largest) : 0;
      } else {
        size = std::isnan(size) ? prepared.request.spacing : std::abs(size) * paper.on_map(s.size_unit);
      }
    }
  }
  own.warn(prepared.warnings, s.spacing || s.max_size ? ""
                                                      : " with a blank size given none; " +
                                                            s.words.option("spacing") + " gives them one");
}

// Plain units may be of any size, so there it takes far more than the whole layer could need in one heap.
double unlimited_radius(const Request& request, const PointSet& layer) {
  if (layer.crs.is_located()) return unlimited_on_earth;
  double area = 0;
  for (const PointSet& set : request.layers) {
    for (std::size_t i = 0; i < set.home.size(); ++i)
      area += std::pow((set.size.empty() ? request.spacing : set.size[i]) + request.margin, 2);
  }
  return std::clamp(1000 * std::sqrt(area), measuring_radius, max_length / 10);
}

void convert_radii(Prepared& prepared, const Paper& paper, bool own_radii) {
  const MapSettings& s = prepared.settings;
  Request& request = prepared.request;
  const bool is_given = own_radii || s.radius || (s.max_radius && s.method != Method::centers);
  request.is_unlimited = !is_given && s.method != Method::centers;
  const std::optional<Length> for_blanks = s.radius || own_radii ? s.radius : s.max_radius;
  const auto is_on_paper = [](const std::optional<Length>& length) {
    return length && length->unit.on_paper;
  };
  const bool any_on_paper = s.radius_unit.on_paper || is_on_paper(s.radius) || is_on_paper(s.max_radius);

  OwnValues own("radius", s);
  for (std::size_t k = 0; k < request.layers.size(); ++k) {
    PointSet& layer = request.layers[k];
    if (!is_given) {
      layer.radius.assign(layer.home.size(),
                          request.is_unlimited ? unlimited_radius(request, layer) : measuring_radius);
      continue;
    }
    own.check(layer.radius, k, layer.home.size());
    const std::vector<double> scales = any_on_paper ? paper.ground_scales(layer) : std::vector<double>();
    for (std::size_t i = 0; i < layer.radius.size(); ++i) {
      const auto metres = [&](Length length) {
        return length.value * (length.unit.on_paper ? length.unit.metres * scales[i] : length.unit.metres);
      };
      double& radius = layer.radius[i];
      radius = metres(std::isnan(radius) ? for_blanks.value_or(Length{})
                                         : Length{std::abs(radius), s.radius_unit});
      if (s.max_radius) radius = std::min(radius, metres(*s.max_radius));
    }
  }
  own.warn(prepared.warnings,
           for_blanks ? "" : " with a blank radius pinned; " + s.words.option("radius") + " lets them move");
}

void convert_priorities(Prepared& prepared) {
  std::vector<PointSet>& layers = prepared.request.layers;
  OwnValues own("priority", prepared.settings, true);
  for (std::size_t k = 0; k < layers.size(); ++k) {
    own.check(layers[k].priority, k, layers[k].home.size());
    for (double& priority : layers[k].priority) priority = std::isnan(priority) ? -infinity : priority;
  }
  own.warn(prepared.warnings, "");
}

}  // namespace

Prepared make_request(const MapSettings& s, std::vector<PointSet> layers, std::size_t skipped,
                      const DescribeCrs& describe) {
  const auto any = [&](auto member) {
    return std::any_of(layers.begin(), layers.end(),
                       [&](const PointSet& layer) { return !(layer.*member).empty(); });
  };
  const bool has_points = any(&PointSet::home), own_radii = any(&PointSet::radius),
             own_sizes = any(&PointSet::size), has_priorities = any(&PointSet::priority),
             has_groups = any(&PointSet::group);
  check_settings(s, own_radii || !has_points, own_sizes || !has_points);
  if (!has_points && skipped > 0) {
    throw std::invalid_argument("no point could be read from " + counted(skipped, s.words.name("feature")) +
                                ": the coordinates are missing or unreadable");
  }

  Prepared prepared;
  prepared.settings = s;
  prepared.skipped = skipped;
  prepared.plain_units =
      std::all_of(layers.begin(), layers.end(), [](const PointSet& layer) { return layer.crs.is_none(); });
  if (prepared.plain_units && has_points) refuse_units(s);

  Request& request = prepared.request;
  request.layers = std::move(layers);
  request.metric = s.metric;
  request.method = s.method;
  request.if_crowded = s.if_crowded;
  request.ignores_zero_sizes = s.max_size.has_value();
  request.words = s.words;
  request.map_option = s.zoom ? "zoom" : "map_srs";
  if (s.zoom || !s.map_srs.empty())
    request.map_crs = describe(s.zoom ? "EPSG:3857" : s.map_srs, s.words.option(request.map_option));

  const Paper paper(s, request.map_crs, request.layers, prepared.notes);
  request.spacing = paper.on_map(s.spacing);
  request.margin = paper.on_map(s.margin);
  prepared.size_unit = paper.on_map(
      s.max_size ? s.max_size->unit : (own_sizes ? s.size_unit : s.spacing.value_or(Length{}).unit));
  if (own_sizes) convert_sizes(prepared, paper);
  convert_radii(prepared, paper, own_radii);
  if (has_priorities) convert_priorities(prepared);
  for (PointSet& layer : request.layers) layer.group.resize(has_groups ? layer.home.size() : 0, -1);
  for (std::string& warning : likely_slips(prepared)) prepared.warnings.push_back(std::move(warning));
  return prepared;
}

}  // namespace spread::gis
