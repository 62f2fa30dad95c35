// Spacing measured in the plane that the map is drawn in, with radii that stay true on the ground.
#include "map/earth/blocks.hpp"
#include "map/earth/footprint.hpp"
#include "map/place/check.hpp"
#include "map/place/figures.hpp"
#include "map/place/ground.hpp"
#include "map/place/plane.hpp"

namespace spread::gis {

namespace {

class Map : public Plane {
 public:
  Map(const Run& run, const Crs& map, Control control)
      : Plane(run, map),
        ground_(run, control),
        transform_(ground_.crs(), map),
        longitudes_(ground_.crs(), ground_.problem().home) {
    draw_homes(control);
    const MapProjection projection{[&](std::span<Vec> points) { to_map(points); },
                                   [&](std::span<Vec> points) { from_map(points); }};
    const Problem& ground = ground_.problem();
    footprints_.resize(run.count());
    for_each_block(run.count(), control, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        control.check();
        const bool stacked =
            i > begin && ground.home[i] == ground.home[i - 1] && ground.radius[i] == ground.radius[i - 1];
        footprints_[i] = stacked ? footprints_[i - 1]
                                 : Footprint(ground_.ellipsoid(), projection, ground.home[i],
                                             problem_.home[i], ground.radius[i], options_.metric);
        problem_.radius[i] = std::min(footprints_[i].radius(), max_length);
      }
    });
  }

  Solution solve(const Constraints& constraints, Control control) override {
    Solution solution = Plane::solve(constraints, control.part(0, 0.9));
    widen_bounds(solution, control.part(0.9, 1));
    solution.guarantee = ratio_shown(run_, solution);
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
  void draw_homes(Control control) {
    problem_.home = ground_.problem().home;
    for_each_block(run_.count(), control, [&](std::size_t begin, std::size_t end) {
      to_map(std::span(problem_.home).subspan(begin, end - begin));
    });
    for (std::size_t i = 0; i < run_.count(); ++i) {
      if (length(problem_.home[i]) < max_length) continue;
      const PointRef at = run_.locate(i);
      throw InvalidPoint(point_text(run_.layer(at.layer).home[at.point]) +
                             " is not on the map of -map_srs, '" + crs_.name() +
                             "': leave such points out with -where or -spat",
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
    for (std::size_t i = 0; i < run_.count(); ++i) {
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
    Options options = options_;
    options.method = Method::centers;
    const Solution proof = spread::solve(wide, options, control);
    solution.upper_bound = std::min(widened, proof.upper_bound * unit_);
    solution.spacing_bound = problem_.size.empty() ? solution.upper_bound : proof.spacing_bound * unit_;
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
  double usual_need_ = run_.usual_need();
  std::vector<Footprint> footprints_;
};

}  // namespace

std::unique_ptr<Surface> map_surface(const Run& run, const Crs& map, Control control) {
  return std::make_unique<Map>(run, map, control);
}

}  // namespace spread::gis
