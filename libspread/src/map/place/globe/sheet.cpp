#include "map/place/globe/sheet.hpp"

#include "map/earth/blocks.hpp"
#include "map/place/globe/sheet_problem.hpp"

namespace spread::gis {

namespace {

class Sheet {
 public:
  Sheet(const World& world, std::span<const Index> points, std::span<const Index> fixed, bool resumes,
        Control control)
      : world_(world),
        points_(points),
        resumes_(resumes),
        sheet_(world, points, fixed, control),
        problem_(sheet_.problem),
        chart_(sheet_.chart()),
        control_(control),
        place_(sheet_.size()) {
    for (std::size_t k = 0; k < place_.size(); ++k)
      place_[k] = resumes || k >= points.size() ? world.position[sheet_.point(k)] : world.home[points[k]];
  }

  Outcome solve() {
    if (resumes_) start_where_they_stand();
    const bool has_spacing = resumes_ || world_.options.spacing > 0;
    const bool can_go_on = world_.options.method == Method::refined;
    Solution solution = solve_once(has_spacing, false, control_.part(0, 0.9));
    const auto is_far_off = [&](std::size_t k) { return std::abs(drift(k)) > most_drift; };
    for (int round = 0; round < most_drift_rounds && can_go_on && any_point(is_far_off); ++round) {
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
  void start_where_they_stand() {
    problem_.start = problem_.home;
    for (std::size_t k = 0; k < points_.size(); ++k) {
      const Vec step = chart_.to_plane(place_[k]) - problem_.home[k];
      const double way = norm(step, chart_.metric());
      if (way > 0) problem_.start[k] += std::min(1.0, (1 - 1e-9) * problem_.radius[k] / way) * step;
    }
  }

  double scale_for(std::size_t k) const { return sheet_.scale_at(k, place_[k]); }

  // How much the scale can grow on the way from home. The lattice cannot go on from a start, so it takes all.
  double padding() const {
    double most = 0;
    for (std::size_t k = 0; k < points_.size(); ++k) most = std::max(most, sheet_.scale_growth(k));
    return std::min(most, world_.options.method == Method::refined ? most_padding : most_final_padding);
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
  // What a sheet leaves undone is cheaper to repair with the seams.
  void touch_up(Solution& solution) {
    const std::vector<Status> status = solution.status;
    const auto has_lost_room = [&](std::size_t k) {
      return status[k] != Status::crowded && drift(k) > least_drift;
    };
    for (int round = 0; round < (resumes_ ? 2 : 1) * most_drift_rounds && any_point(has_lost_room); ++round) {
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
      placed.size.push_back(world_.size_of(sheet_.point(k)) * scale_for(k));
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
    if (sheet_.set_scales(scale_)) even_out_radii();
  }

  // Equal radii have a better ratio, and must stay equal to earn it.
  void even_out_radii() {
    const auto is_like_first = [&](Index i) { return world_.radius[i] == world_.radius[points_.front()]; };
    if (!problem_.start.empty() || !std::all_of(points_.begin(), points_.end(), is_like_first)) return;
    const auto end = problem_.radius.begin() + points_.size();
    std::fill(problem_.radius.begin(), end, *std::min_element(problem_.radius.begin(), end));
  }

  Solution solve_once(bool has_spacing, bool only_grow, Control control) {
    choose_scales(only_grow);
    Options options{.metric = chart_.metric(), .method = world_.options.method};
    (has_spacing ? options.spacing : options.ceiling) = world_.target * sheet_.spacing_scale();
    Solution solution = spread::solve(problem_, options, control);
    for_each_point(points_.size(), control_, [&](std::size_t k) {
      if (problem_.radius[k] > 0) place_[k] = sheet_.place_of(k, solution.position[k]);
    });
    return solution;
  }

  // Widening every radius by a little gains a pair at most twice that.
  Outcome outcome_of(const Solution& solution) {
    double lost = 0;
    double reach = 0;
    for (std::size_t k = 0; k < points_.size(); ++k) {
      control_.check();
      lost = std::max(lost, sheet_.flat().outer_radius(points_[k]) - problem_.radius[k]);
      reach = std::max(reach, world_.radius[points_[k]]);
    }
    Outcome outcome;
    outcome.reached = solution.spacing_reached / sheet_.spacing_scale();
    outcome.upper_bound = place_.size() == points_.size()
                              ? sheet_.flat().on_ground(solution.upper_bound + 2 * lost, reach)
                              : infinity;
    outcome.likely_bound = solution.spacing_bound / sheet_.spacing_scale();
    outcome.keeps_ratio = solution.guarantee && sheet_.flat().corner == 1 &&
                          outcome.upper_bound <= plane_error * outcome.likely_bound;
    for (const Index k : solution.bottleneck) outcome.bottleneck.push_back(sheet_.point(k));
    for (std::size_t k = 0; k < points_.size(); ++k) {
      if (solution.status[k] == Status::crowded) outcome.crowded.push_back(points_[k]);
    }
    return outcome;
  }

  const World& world_;
  std::span<const Index> points_;
  bool resumes_;
  SheetProblem sheet_;
  Problem& problem_;
  const Chart& chart_;
  Control control_;
  std::vector<Vec3> place_;  // the points, then the fixed ones
  std::vector<double> scale_;
};

}  // namespace

Outcome solve_sheet(const World& world, std::span<const Index> points, Control control) {
  return Sheet(world, points, {}, false, control).solve();
}

Outcome resume_sheet(const World& world, std::span<const Index> points, std::span<const Index> fixed,
                     Control control) {
  return Sheet(world, points, fixed, true, control).solve();
}

}  // namespace spread::gis
