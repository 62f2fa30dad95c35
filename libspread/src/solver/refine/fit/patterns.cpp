#include "solver/refine/fit/patterns.hpp"

#include "solver/lattice/lattice.hpp"
#include "solver/patch/gaps.hpp"
#include "solver/refine/search/maximise.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

auto nearer_in(AnyMetric metric) {
  return [metric](Vec a, Vec b) {
    const auto key = [&](Vec v) { return std::tuple(metric.norm(v), square(v), v.y, v.x); };
    return key(a) < key(b);
  };
}

Pattern make_pattern(AnyMetric metric, Layout offsets) {
  std::sort(offsets.begin(), offsets.end(), nearer_in(metric));
  const double radius = metric.norm(offsets.back());
  return {std::move(offsets), radius};
}

Layout sites_nearest(AnyMetric metric, Vec centre, std::size_t count) {
  const auto span = static_cast<std::int64_t>(0.62 * std::sqrt(count)) + 2;
  Layout sites;
  for (std::int64_t row = -span; row <= span; ++row) {
    const auto middle =
        static_cast<std::int64_t>(-(metric.round ? L2::row_shift : 0) * static_cast<double>(row));
    for (std::int64_t column = middle - span; column <= middle + span; ++column) {
      sites.push_back((metric.round ? position<L2>({column, row}) : position<Linf>({column, row})) - centre);
    }
  }
  std::nth_element(sites.begin(), sites.begin() + count, sites.end(), nearer_in(metric));
  sites.resize(count);
  return sites;
}

Pattern compact_pattern(AnyMetric metric, std::size_t count, Control control) {
  // About a site, the middle of an edge, or the middle of a cell.
  const Vec cell = metric.round ? Vec{0.5, L2::row_height / 3} : Vec{0.5, 0.5};
  Layout best;
  double least_travel = infinity;
  for (const Vec centre : {Vec{0.5, 0}, cell, Vec{}}) {
    control.check();
    Layout sites = sites_nearest(metric, centre, count);
    if (metric.round) {
      const Vec mean = (1.0 / count) * std::accumulate(sites.begin(), sites.end(), Vec{});
      // Rounding must not move the one point that can stay at home.
      if (length(mean) > 1e-9) {
        for (Vec& site : sites) site -= mean;
      }
    }
    double travel = 0;
    for (const Vec site : sites) travel += square(site);
    if (travel < least_travel * (1 - 1e-9)) {
      least_travel = travel;
      best = std::move(sites);
    }
  }
  return make_pattern(metric, std::move(best));
}

Pattern tightest_pattern(AnyMetric metric, std::size_t count, double work, Control control) {
  if (!metric.round) {
    const bool even = std::fmod(std::ceil(std::sqrt(count)), 2) == 0;
    return make_pattern(metric, sites_nearest(metric, even ? Vec{0.5, 0.5} : Vec{}, count));
  }
  Layout offsets;
  if (count <= largest_ring_pattern) {
    // From seven up, one point is in the middle.
    const std::size_t on_ring = count < 7 ? count : count - 1;
    const double step = 2 * std::numbers::pi / on_ring;
    offsets.resize(count);
    for (std::size_t k = 0; k < on_ring; ++k) {
      offsets[k] = (0.5 / std::sin(step / 2)) * Vec{std::cos(k * step), std::sin(k * step)};
    }
    return make_pattern(metric, std::move(offsets));
  }
  Patch stack{metric, Buffer<Point>(count, Point{.radius = 1}), {}, 0, nullptr, control};
  const double closest =
      maximise(stack, {infinity, work, std::max(tuning::patience * work, tuning::least_stack_work)}).spacing;
  for (const Point& point : stack.points) offsets.push_back((1 / closest) * point.at);
  return make_pattern(metric, std::move(offsets));
}

}  // namespace

template <class Make>
const Pattern& Patterns::remembered(std::size_t count, double work, const Make& make) {
  {
    const std::lock_guard lock(mutex_);
    // One made with more work serves too. Compact patterns, whose work is negative, are another kind.
    const auto found = known_.lower_bound({count, work < 0 ? work : work / 2});
    if (found != known_.end() && found->first.first == count && (found->first.second < 0) == (work < 0))
      return found->second;
  }
  // Made outside the lock, since making it runs parallel loops. Two threads would make the same one.
  Pattern pattern = make();
  const std::lock_guard lock(mutex_);
  return known_.try_emplace({count, work}, std::move(pattern)).first->second;
}

const Pattern& Patterns::compact(std::size_t count) {
  return remembered(count, -1, [&] { return compact_pattern(metric_, count, control_); });
}

const Pattern& Patterns::tightest(std::size_t count, double work) {
  return remembered(count, work, [&] { return tightest_pattern(metric_, count, work, control_); });
}

}  // namespace spread
