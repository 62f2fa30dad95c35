#include "map/place/globe/sheet.hpp"

#include "map/earth/blocks.hpp"
#include "map/place/globe/flat.hpp"

namespace spread::gis {

namespace {

// Scales that differ by less are taken as one, so that the solver has the paper's own problem.
constexpr double even_scale = 4e-4;
// The most that is added to a scale because points have yet to move.
constexpr double most_padding = 3e-4;
// A sheet whose points have moved to a scale that differs by more is solved again.
constexpr double most_drift = 0.01;
constexpr double least_drift = 1e-6;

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
    const bool has_spacing = resumes_ || world_.options.spacing > 0;
    const bool can_go_on = world_.options.method == Method::refined;
    Solution solution = solve_once(has_spacing, false, control_.part(0, 0.9));
    const auto is_far_off = [&](std::size_t k) { return std::abs(drift(k)) > most_drift; };
    for (int round = 0; round < 2 && can_go_on && any_point(is_far_off); ++round) {
      problem_.start = std::move(solution.position);
      solution = solve_once(has_spacing, false, control_.part(0.9, 0.95));
    }
    Outcome outcome = outcome_of(solution);
    if (any_point([&](std::size_t k) { return drift(k) > least_drift; })) {
      const bool is_met = outcome.reached >= enough * world_.target;
      if (can_go_on && (has_spacing || is_met)) touch_up(solution);
      outcome.reached = is_met ? world_.target : true_spacing(solution.position);
    }
    outcome.position.assign(place_.begin(), place_.begin() + points_.size());
    return outcome;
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

  // How much the scale can grow on the way from home. The lattice cannot go on from a start, so it takes all.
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

  // By how much the scale that the point was solved with is too small where it has ended.
  double drift(std::size_t k) const {
    control_.check();
    return scale_for(k) / scale_[k] - 1;
  }

  template <class Test>
  bool any_point(const Test& test) const {
    for (std::size_t k = 0; k < points_.size(); ++k) {
      if (test(k)) return true;
    }
    return false;
  }

  // Restores the spacing where a little drift has cost it. Crowded spots stay: they would gain nothing.
  // What a sheet leaves undone is cheaper to mend in a patch.
  void touch_up(Solution& solution) {
    const std::vector<Status> status = solution.status;
    const auto has_lost_room = [&](std::size_t k) {
      return status[k] != Status::crowded && drift(k) > least_drift;
    };
    for (int round = 0; round < (resumes_ ? 4 : 2) && any_point(has_lost_room); ++round) {
      problem_.start = std::move(solution.position);
      for (std::size_t k = 0; k < points_.size(); ++k) {
        if (status[k] != Status::crowded) continue;
        problem_.home[k] = problem_.start[k];
        problem_.radius[k] = 0;
      }
      // Once scales only grow, the points come to rest.
      solution = solve_once(true, round > 0, control_.part(0.95, 1));
    }
  }

  double true_spacing(const std::vector<Vec>& position) const {
    Problem placed;
    placed.home = position;
    for (std::size_t k = 0; k < place_.size(); ++k) {
      control_.check();
      placed.radius.push_back(k < points_.size() ? world_.radius[points_[k]] : 0);
      placed.size.push_back(world_.size_of(point(k)) * scale_for(k));
    }
    return spread::solve(placed, {.metric = chart_.metric(), .method = Method::centers}, control_.part(1, 1))
        .spacing_reached;
  }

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

  Solution solve_once(bool has_spacing, bool only_grow, Control control) {
    choose_scales(only_grow);
    Options options{.metric = chart_.metric(), .method = world_.options.method};
    (has_spacing ? options.spacing : options.ceiling) = world_.target * spacing_scale();
    Solution solution = spread::solve(problem_, options, control);
    for_each_point(points_.size(), control_, [&](std::size_t k) {
      const Vec at = solution.position[k];
      if (problem_.radius[k] == 0) return;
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
      lost = std::max(lost, flat_.outer_radius(points_[k]) - problem_.radius[k]);
      reach = std::max(reach, world_.radius[points_[k]]);
    }
    Outcome outcome;
    outcome.reached = solution.spacing_reached / spacing_scale();
    outcome.upper_bound = fixed_.empty() ? flat_.on_ground(solution.upper_bound + 2 * lost, reach) : infinity;
    outcome.likely_bound = solution.spacing_bound / spacing_scale();
    outcome.keeps_ratio =
        solution.guarantee && flat_.corner == 1 && outcome.upper_bound <= 1.001 * outcome.likely_bound;
    for (const Index k : solution.bottleneck) outcome.bottleneck.push_back(point(k));
    for (std::size_t k = 0; k < points_.size(); ++k) {
      if (solution.status[k] == Status::crowded) outcome.crowded.push_back(points_[k]);
    }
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

}  // namespace

Outcome solve_sheet(const World& world, std::span<const Index> points, Control control) {
  return Sheet(world, points, {}, false, control).solve();
}

Outcome solve_patch(const World& world, std::span<const Index> points, std::span<const Index> fixed,
                    Control control) {
  return Sheet(world, points, fixed, true, control).solve();
}

}  // namespace spread::gis
