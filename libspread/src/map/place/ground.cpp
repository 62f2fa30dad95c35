#include "map/place/ground.hpp"

#include "map/earth/blocks.hpp"
#include "map/earth/grid_scale.hpp"
#include "map/place/check.hpp"

namespace spread::gis {

namespace {

// The share of a radius that also holds where the layer is measured alone, on its own grid or datum.
double share_of_radius(const Crs& own, const Crs& common, std::span<const Vec> points) {
  constexpr double datum_scale = 1 + 1e-4;
  if (own == common) return 1;
  const Range scale = own.is_geographic() ? Range{} : grid_scale(own, points);
  if (is_true_to_scale(scale) && scale.high > 0) return 1 / std::max(1.0, scale.high * datum_scale);
  return own.geographic() == common ? 1 : 1 / datum_scale;
}

}  // namespace

Longitudes::Longitudes(const Crs& crs, std::span<const Vec> points) {
  if (!crs.is_geographic()) return;
  turn_ = crs.full_turn();
  Range range;
  for (const Vec p : points) range.add(p.x);
  const double half = turn_ / 2 * (1 + 1e-9);
  if (range.low >= -half && range.high <= half) return;
  style_ = range.low >= 0 && range.high <= turn_ ? Style::from_zero : Style::unbounded;
}

double Longitudes::wrap(double longitude, double home) const {
  if (turn_ == 0) return longitude;
  const double middle = style_ == Style::unbounded ? home : (style_ == Style::from_zero ? turn_ / 2 : 0);
  return longitude - turn_ * std::nearbyint((longitude - middle) / turn_);
}

Ground::Ground(const PointList& list, Control control)
    : list_(list), control_(control), crs_(list.geographic()), ellipsoid_(crs_), problem_(list.problem(1)) {
  for (std::size_t layer = 0; layer < list.layer_count(); ++layer) add_layer(layer);
}

void Ground::add_layer(std::size_t layer) {
  const Crs& own = list_.crs(layer);
  const std::vector<Vec>& home = list_.layer(layer).home;
  const Transform& transform = transforms_.emplace_back(own, crs_, control_);
  longitudes_.emplace_back(own, home);

  const std::span<Vec> places = std::span(problem_.home).subspan(list_.first(layer), home.size());
  transform.forward(places);
  const double share = share_of_radius(own, crs_, home);
  for (Index i = 0; i < home.size(); ++i) {
    if (!(std::abs(places[i].y) < 90 + 1e-6)) {
      throw InvalidPoint(point_text(home[i]) + " is no place on earth in the CRS '" + own.name() +
                             "', which may be wrong" + list_.request().words.see("s_srs"),
                         {layer, i});
    }
    places[i].y = std::clamp(places[i].y, -90.0, 90.0);
    problem_.radius[list_.first(layer) + i] *= share;
  }
}

void Ground::unproject(std::size_t layer, std::span<const Index> points, std::span<Vec> places) const {
  transforms_[layer].back(places);
  for (std::size_t k = 0; k < points.size(); ++k) {
    places[k].x = longitudes_[layer].wrap(places[k].x, list_.layer(layer).home[points[k]].x);
  }
}

std::vector<Move> Ground::moves(std::size_t layer, std::span<const Index> points,
                                std::span<const Vec> written) const {
  std::vector<Vec> places(written.begin(), written.end());
  transforms_[layer].forward(places);
  std::vector<Move> moves(points.size());
  for_each_point(points.size(), control_, [&](std::size_t k) {
    const Vec home = problem_.home[list_.first(layer) + points[k]];
    moves[k] = move_by(ellipsoid_.offset(home, places[k]), list_.request().metric);
  });
  return moves;
}

}  // namespace spread::gis
