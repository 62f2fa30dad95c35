#include "place/globe/sheet.hpp"

#include "place/globe/cutting.hpp"
#include "project/blocks.hpp"
#include "project/chart.hpp"

namespace spread::gis {

namespace {

// Scales that differ by less are taken as one, so that the solver has the paper's own problem.
constexpr double even_scale = 4e-4;
// The most that is added to a scale because points have yet to move.
constexpr double most_padding = 3e-4;
constexpr int most_polishes = 5;

// East and north turn too fast for squares where points may pass a pole.
bool nears_pole(const World& world, std::span<const Index> points) {
  const double spread = std::sqrt(static_cast<double>(points.size()));
  return std::any_of(points.begin(), points.end(), [&](Index i) {
    const double reach = std::min(world.radius[i], world.need(i) * spread) + world.need(i) + 1;
    return length(Vec{world.home[i].x, world.home[i].y}) < std::min(0.5, reach / world.ellipsoid.radius());
  });
}

// A plane, and some points in it. Where L∞ has to be solved with disks, these lie inside the squares that
// points may move in, and around the squares of their symbols.
struct Flat {
  Flat(const World& world, std::span<const Index> points) : cap(cap_around(world.home, points)) {
    const bool is_square = world.options.metric == Metric::linf && !nears_pole(world, points);
    chart =
        is_square ? Chart::square(world.ellipsoid, cap.centre) : Chart::round(world.ellipsoid, cap.centre);
    corner = diagonal(world.options.metric) / diagonal(chart->metric());
  }

  double outer_radius(const World& world, Index i) const {
    return chart->radii(world.home[i], corner * world.radius[i]).high;
  }

  // At least the true distance of two points that are so far apart in the plane, and `reach` from their
  // homes.
  double on_ground(const World& world, double distance, double reach) const {
    const double within = cap.angle * world.ellipsoid.radius() + root2 * reach;
    const double metres = distance / chart->scale(cap.centre, within).low;
    const double turn = chart->turn(cap.centre, within);
    if (turn == 0 || !std::isfinite(metres)) return metres;
    return metres * std::min(root2, 1 + root2 * turn * std::min(1.0, root2 * metres / within));
  }

  Cap cap;
  std::unique_ptr<Chart> chart;
  double corner = 1;
};

class Sheet : private Terrain {
 public:
  Sheet(const World& world, std::span<const Index> points, std::span<const Index> fixed, bool resumes,
        Control control)
      : world_(world),
        points_(points),
        fixed_(fixed),
        resumes_(resumes),
        flat_(world, points),
        chart_(*flat_.chart),
        control_(control),
        place_(points.size() + fixed.size()) {
    problem_.home.resize(place_.size());
    problem_.radius.resize(place_.size());
    for_each_point(place_.size(), control, [&](std::size_t k) { lay(k); });
    const auto is_held = [&](Index i) { return world.outlines->holds(i); };
    if (has_obstacles() ||
        (world.outlines != nullptr && std::any_of(points.begin(), points.end(), is_held))) {
      problem_.terrain = this;
    }
  }

  Outcome solve() {
    if (resumes_) start_where_they_stand();
    Solution solution = solve_once(false, control_.part(0, 0.9));
    const bool can_polish = world_.options.method == Method::refined;
    for (int round = 0; round < most_polishes && can_polish && scale_has_drifted(); ++round) {
      problem_.start = std::move(solution.position);
      solution = solve_once(round > 0, control_.part(0.9, 1));
    }
    return outcome_of(solution);
  }

 private:
  Index point(std::size_t k) const { return k < points_.size() ? points_[k] : fixed_[k - points_.size()]; }

  void lay(std::size_t k) {
    const Index i = point(k);
    const bool is_fixed = k >= points_.size();
    place_[k] = is_fixed || resumes_ ? world_.position[i] : world_.home[i];
    problem_.home[k] = chart_.to_plane(is_fixed ? world_.position[i] : world_.home[i]);
    problem_.radius[k] = is_fixed ? 0 : chart_.radii(world_.home[i], world_.radius[i]).low;
  }

  void start_where_they_stand() {
    problem_.start = problem_.home;
    for (std::size_t k = 0; k < points_.size(); ++k) {
      const Vec step = chart_.to_plane(place_[k]) - problem_.home[k];
      const double way = norm(step, chart_.metric());
      if (way > 0) problem_.start[k] += std::min(1.0, (1 - 1e-9) * problem_.radius[k] / way) * step;
    }
  }

  // The plane's metres for each that the point needs. A large symbol reaches into another scale.
  double scale_for(std::size_t k) const {
    const double need = world_.need(point(k));
    const double turn = std::min(1.0, chart_.turn(place_[k], need));
    const double here = chart_.scale(place_[k]);
    const double around =
        world_.size.empty() ? here : std::min(2 * here, chart_.scale(place_[k], need / 4).high);
    return flat_.corner * around * (1 + turn * turn / 8);
  }

  // How much the scale can grow on the way from home. The lattice cannot be polished, so it takes all.
  double padding() const {
    double most = 0;
    for (const Index i : points_) {
      const double way =
          std::min(world_.radius[i], world_.need(i) * std::sqrt(static_cast<double>(points_.size())));
      most =
          std::max(most, chart_.scale(world_.home[i], root2 * way).high / chart_.scale(world_.home[i]) - 1);
    }
    return std::min(most, world_.options.method == Method::refined ? most_padding : 0.25);
  }

  bool scale_has_drifted() const {
    for (std::size_t k = 0; k < points_.size(); ++k) {
      control_.check();
      const double share = scale_for(k) / scale_[k];
      if (share > 1 + 1e-6 || (share < 1 - 3e-3 && problem_.start.empty())) return true;
    }
    return false;
  }

  // Once scales only grow, polishing comes to rest.
  void choose_scales(bool only_grow) {
    const double factor = 1 + padding();
    scale_.resize(place_.size());
    for_each_point(place_.size(), control_, [&](std::size_t k) {
      scale_[k] = std::max(factor * scale_for(k), only_grow ? scale_[k] : 0);
    });
    const auto [least, most] = std::minmax_element(scale_.begin(), scale_.end());
    common_scale_ = *most <= *least * (1 + even_scale) ? *most : 0;
    problem_.size.clear();
    if (common_scale_ > 0) {
      std::fill(scale_.begin(), scale_.end(), common_scale_);
      even_out_radii();
      if (world_.size.empty()) return;
    }
    for (std::size_t k = 0; k < place_.size(); ++k)
      problem_.size.push_back(world_.size_of(point(k)) * scale_[k]);
  }

  // Equal radii have a better ratio, and must stay equal to earn it.
  void even_out_radii() {
    const auto is_like_first = [&](Index i) { return world_.radius[i] == world_.radius[points_.front()]; };
    if (!problem_.start.empty() || !std::all_of(points_.begin(), points_.end(), is_like_first)) return;
    const auto end = problem_.radius.begin() + points_.size();
    std::fill(problem_.radius.begin(), end, *std::min_element(problem_.radius.begin(), end));
  }

  // What is not in the sizes goes into the spacing.
  double spacing_scale() const { return problem_.size.empty() ? common_scale_ : 1; }

  Solution solve_once(bool only_grow, Control control) {
    choose_scales(only_grow);
    Options options{.metric = chart_.metric(), .method = world_.options.method};
    (resumes_ || world_.options.spacing > 0 ? options.spacing : options.ceiling) =
        world_.target * spacing_scale();
    Solution solution = spread::solve(problem_, options, control);
    for_each_point(points_.size(), control_, [&](std::size_t k) {
      const Vec at = solution.position[k];
      place_[k] = at == problem_.home[k] ? world_.home[points_[k]] : chart_.frame(at).origin;
    });
    return solution;
  }

  // Widening every radius by a little gains a pair at most twice that.
  Outcome outcome_of(const Solution& solution) {
    double lost = 0;
    double reach = 0;
    for (std::size_t k = 0; k < points_.size(); ++k) {
      control_.check();
      lost = std::max(lost, flat_.outer_radius(world_, points_[k]) - problem_.radius[k]);
      reach = std::max(reach, world_.radius[points_[k]]);
    }
    Outcome outcome;
    outcome.reached = solution.spacing_reached / spacing_scale();
    outcome.upper_bound =
        fixed_.empty() ? flat_.on_ground(world_, solution.upper_bound + 2 * lost, reach) : infinity;
    outcome.likely_bound = solution.spacing_bound / spacing_scale();
    outcome.keeps_ratio =
        solution.guarantee && flat_.corner == 1 && outcome.upper_bound <= 1.001 * outcome.likely_bound;
    for (const Index k : solution.bottleneck) outcome.bottleneck.push_back(point(k));
    outcome.position.assign(place_.begin(), place_.begin() + points_.size());
    return outcome;
  }

  Clearance in_plane(Clearance clearance, const Frame& frame) const {
    if (!std::isfinite(clearance.distance)) return clearance;
    const double angle = 2 * std::atan(std::abs(clearance.distance) / 2);
    return {std::copysign(chart_.inner(frame.origin, angle), clearance.distance), clearance.away};
  }

  Clearance boundary(Index k, Vec at) const override {
    if (!world_.outlines->holds(point(k))) return {};
    const Frame frame = chart_.frame(at);
    return in_plane(world_.outlines->boundary(point(k), frame), frame);
  }

  Clearance obstacle(Vec at, double reach) const override {
    const Frame frame = chart_.frame(at);
    const double angle = 2 * reach * world_.ellipsoid.most_angle_per_metre() / chart_.scale(frame.origin);
    return in_plane(world_.outlines->obstacle(frame, angle, chart_.metric()), frame);
  }

  bool has_obstacles() const override { return world_.has_obstacles(); }

  const World& world_;
  std::span<const Index> points_;
  std::span<const Index> fixed_;
  bool resumes_;
  Flat flat_;
  const Chart& chart_;
  Control control_;
  std::vector<Vec3> place_;  // the points, then the fixed ones
  std::vector<double> scale_;
  double common_scale_ = 0;
  Problem problem_;
};

// A point that may go much further than most hardly tightens a bound, but it would blur the plane's scale.
Points without_rovers(const World& world, std::span<const Index> points) {
  std::vector<double> radii;
  for (const Index i : points) radii.push_back(world.radius[i]);
  std::nth_element(radii.begin(), radii.begin() + radii.size() / 2, radii.end());
  const double limit = std::max(20 * radii[radii.size() / 2], 1e-3 * world.ellipsoid.radius());
  Points kept;
  std::copy_if(points.begin(), points.end(), std::back_inserter(kept),
               [&](Index i) { return world.radius[i] <= limit; });
  return kept;
}

}  // namespace

Outcome solve_sheet(const World& world, std::span<const Index> points, Control control) {
  return Sheet(world, points, {}, false, control).solve();
}

Outcome solve_patch(const World& world, std::span<const Index> points, std::span<const Index> fixed,
                    Control control) {
  return Sheet(world, points, fixed, true, control).solve();
}

Bounds prove(const World& world, std::span<const Index> points, Control control) {
  if (points.size() < 2) return {};
  const Points kept = without_rovers(world, points);
  const Flat flat(world, kept);
  Problem problem;
  double reach = 0;
  for (const Index i : kept) {
    control.check();
    const double radius = flat.outer_radius(world, i);
    const Vec home = flat.chart->to_plane(world.home[i]);
    if (!(radius + length(home) < max_length)) continue;
    problem.home.push_back(home);
    problem.radius.push_back(radius);
    if (!world.size.empty()) problem.size.push_back(world.size[i]);
    reach = std::max(reach, world.radius[i]);
  }
  const Options options{
      .metric = flat.chart->metric(), .method = Method::centers, .spacing = world.options.spacing};
  const Solution solution = solve(problem, options, control);
  const double closest = flat.on_ground(world, solution.upper_bound, reach);
  if (world.size.empty()) return {closest, closest};
  // The pair that a spacing holds closest may be any distance apart.
  return {closest, solution.spacing_bound * flat.on_ground(world, max_length, reach) / max_length};
}

}  // namespace spread::gis
