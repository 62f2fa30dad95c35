// Spacing measured in the plane that the map is drawn in, with radii that stay true on the ground.
#include "map/earth/footprint.hpp"
#include "map/place/check.hpp"
#include "map/place/figures.hpp"
#include "map/place/ground.hpp"
#include "map/place/plane.hpp"
#include "solver/hide/measure.hpp"

namespace spread::gis {

namespace {

// With no radius, a point is fenced in only once it has strayed off the map, at so many times that move.
constexpr double fence_in_moves = 3;
constexpr int most_fencings = 6;
constexpr double beyond_any_map = 1e9;  // metres

class Map : public Plane {
 public:
  Map(const PointList& list, const Crs& map, Control control)
      : Plane(list, map),
        ground_(list, control),
        transform_(ground_.crs(), map, control),
        longitudes_(ground_.crs(), ground_.problem().home) {
    draw_homes();
    const bool is_unlimited = list.request().is_unlimited;
    std::vector<Index> limited;
    footprints_.resize(list.count());
    for (Index i = 0; i < list.count(); ++i) {
      if (is_unlimited && ground_.problem().radius[i] > 0) {
        footprints_[i] = Footprint(problem_.radius[i] = beyond_any_map / unit_);
      } else {
        limited.push_back(i);
      }
    }
    fence_in(
        limited, [&](Index i) { return ground_.problem().radius[i]; }, control);
  }

  Solution solve(const Constraints& constraints, Control control) override {
    Solution solution = Plane::solve(constraints, control.part(0, 0.9));
    if (!list_.request().is_unlimited) widen_bounds(solution, control.part(0.9, 1));
    for (int round = 0; list_.request().is_unlimited && round < most_fencings; ++round) {
      if (!fence_in_strays(solution.position, control)) break;
      solution = Plane::solve(constraints, control.part(0.9, 1));
    }
    solution.guarantee = ratio_shown(list_, solution);
    return solution;
  }

  void unproject(std::size_t layer, std::span<const Index> points, std::span<Vec> positions) const override {
    from_map(positions);
    ground_.unproject(layer, points, positions);
  }

  std::vector<Move> moves(std::size_t layer, std::span<const Index> points,
                          std::span<const Vec> written) const override {
    return ground_.moves(layer, points, written);
  }

 private:
  void fence_in(const std::vector<Index>& points, const std::function<double(Index)>& radius_of,
                Control control) {
    const MapProjection projection{[&](std::span<Vec> places) { to_map(places); },
                                   [&](std::span<Vec> places) { from_map(places); }};
    std::vector<Footprint::Disk> disks;
    disks.reserve(points.size());
    for (const Index i : points) disks.push_back({ground_.problem().home[i], problem_.home[i], radius_of(i)});
    std::vector<Footprint> shapes =
        Footprint::of(ground_.ellipsoid(), projection, disks, options_.metric, control);
    for (std::size_t k = 0; k < points.size(); ++k) {
      problem_.radius[points[k]] = std::min(shapes[k].radius(), max_length);
      footprints_[points[k]] = std::move(shapes[k]);
    }
  }

  // Those that left the map, and those that are likely to take their places. Returns whether there were any.
  bool fence_in_strays(const std::vector<Vec>& position, Control control) {
    std::vector<Index> moved;
    std::vector<Vec> probes;  // a point's position, and as far again
    for (Index i = 0; i < position.size(); ++i) {
      if (position[i] == problem_.home[i] || !footprints_[i].is_plain()) continue;
      moved.push_back(i);
      probes.insert(probes.end(), {position[i], 2 * position[i] - problem_.home[i]});
    }
    from_map(probes);
    std::vector<Index> strays;
    bool has_left = false;
    for (std::size_t k = 0; k < moved.size(); ++k) {
      has_left |= !is_finite(probes[2 * k]);
      if (!is_finite(probes[2 * k]) || !is_finite(probes[2 * k + 1])) strays.push_back(moved[k]);
    }
    if (!has_left) return false;
    const auto radius_of = [&](Index i) {
      const double need = options_.spacing * (problem_.size.empty() ? 1 : problem_.size[i]);
      const double move =
          unit_ * (length(position[i] - problem_.home[i]) + std::max(need, usual_need_ / unit_));
      return std::min(fence_in_moves * move, ground_.problem().radius[i]);
    };
    fence_in(strays, radius_of, control);
    return true;
  }

  void draw_homes() {
    problem_.home = ground_.problem().home;
    to_map(problem_.home);
    const Wording& words = list_.request().words;
    for (std::size_t i = 0; i < list_.count(); ++i) {
      if (length(problem_.home[i]) < max_length) continue;
      const PointRef at = list_.locate(i);
      throw InvalidPoint(
          point_text(list_.layer(at.layer).home[at.point]) + " is not on the map of " +
              words.option(list_.request().map_option) + ", '" + crs_.name() + "': leave such points out" +
              (words.has("where") ? " with " + words.option("where") + " or " + words.option("spat") : ""),
          at);
    }
  }

  void to_map(std::span<Vec> points) const {
    for (Vec& point : points) {
      point.x = longitudes_.wrap(point.x, point.x);
      if (!(std::abs(point.y) <= 90)) point = {infinity, infinity};
    }
    transform_.forward(points);
  }

  // Past the edge of a map, an inverse often gives a place that is drawn somewhere else.
  void from_map(std::span<Vec> points) const {
    const std::vector<Vec> wanted(points.begin(), points.end());
    transform_.back(points);
    std::vector<Vec> drawn(points.begin(), points.end());
    to_map(drawn);
    const double tolerance = std::max(1e-2 * usual_need_, 1e-3) / unit_;
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (!(length(drawn[k] - wanted[k]) <= tolerance)) points[k] = {infinity, infinity};
    }
  }

  // The solver's disks may leave out some ground, so its bounds are proved again for disks that do not.
  void widen_bounds(Solution& solution, Control control) const {
    Problem wide;
    double lost = 0;
    for (std::size_t i = 0; i < list_.count(); ++i) {
      const double radius = footprints_[i].outer_radius();
      lost = std::max(lost, radius - problem_.radius[i]);
      wide.radius.push_back(std::min(radius, max_length / 1e3));
    }
    const double widened = solution.upper_bound + 2 * lost * unit_;
    if (widened <= 1.005 * solution.upper_bound && problem_.size.empty()) {
      solution.upper_bound = solution.spacing_bound = widened;
      return;
    }
    wide.home = problem_.home;
    wide.size = problem_.size;
    bound_shown(wide, options_, solution, control);
    solution.upper_bound = std::min(widened, solution.upper_bound * unit_);
    solution.spacing_bound = problem_.size.empty() ? solution.upper_bound : solution.spacing_bound * unit_;
  }

  bool has_fences() const override {
    return !std::all_of(footprints_.begin(), footprints_.end(),
                        [](const Footprint& shape) { return shape.is_plain(); });
  }

  Clearance fence(Index point, Vec at) const override {
    return footprints_[point].clearance(at - problem_.home[point], options_.metric);
  }

  Ground ground_;
  Transform transform_;
  Longitudes longitudes_;
  double usual_need_ = list_.usual_need();
  std::vector<Footprint> footprints_;
};

}  // namespace

std::unique_ptr<Surface> map_surface(const PointList& list, const Crs& map, Control control) {
  return std::make_unique<Map>(list, map, control);
}

}  // namespace spread::gis
