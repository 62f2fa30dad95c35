#include "solver/refine/patterns.hpp"

#include "solver/gaps.hpp"
#include "solver/lattice/lattice.hpp"
#include "solver/refine/maximise.hpp"

namespace spread {
namespace {

template <class M>
bool nearer(Vec a, Vec b) {
  const auto key = [](Vec v) { return std::tuple(M::norm(v), square(v), v.y, v.x); };
  return key(a) < key(b);
}

template <class M>
Pattern make_pattern(Layout offsets) {
  std::sort(offsets.begin(), offsets.end(), nearer<M>);
  const double radius = M::norm(offsets.back());
  return {std::move(offsets), radius};
}

template <class M>
Layout sites_nearest(Vec centre, std::size_t count) {
  const auto span = static_cast<std::int64_t>(0.62 * std::sqrt(count)) + 2;
  Layout sites;
  for (std::int64_t row = -span; row <= span; ++row) {
    const auto middle = static_cast<std::int64_t>(-M::row_shift * static_cast<double>(row));
    for (std::int64_t column = middle - span; column <= middle + span; ++column) {
      sites.push_back(position<M>({column, row}) - centre);
    }
  }
  std::nth_element(sites.begin(), sites.begin() + count, sites.end(), nearer<M>);
  sites.resize(count);
  return sites;
}

template <class M>
Pattern compact_pattern(std::size_t count, Control control) {
  // About a site, the middle of an edge, or the middle of a cell.
  const Vec cell = M::round ? Vec{0.5, M::row_height / 3} : Vec{0.5, 0.5};
  Layout best;
  double least_travel = infinity;
  for (const Vec centre : {Vec{0.5, 0}, cell, Vec{}}) {
    control.check();
    Layout sites = sites_nearest<M>(centre, count);
    if (M::round) {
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
  return make_pattern<M>(std::move(best));
}

template <class M>
Pattern tightest_pattern(std::size_t count, double work, Control control) {
  if (!M::round) {
    const bool even = std::fmod(std::ceil(std::sqrt(count)), 2) == 0;
    return make_pattern<M>(sites_nearest<M>(even ? Vec{0.5, 0.5} : Vec{}, count));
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
    return make_pattern<M>(std::move(offsets));
  }
  Patch<M> stack{Buffer<Point>(count, Point{.radius = 1}), {}, 0, nullptr, control};
  const double closest = maximise(stack, infinity, work).spacing;
  for (const Point& point : stack.points) offsets.push_back((1 / closest) * point.at);
  return make_pattern<M>(std::move(offsets));
}

}  // namespace

template <class M>
template <class Make>
const Pattern& Patterns<M>::remembered(std::size_t count, double work, const Make& make) {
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

template <class M>
const Pattern& Patterns<M>::compact(std::size_t count) {
  return remembered(count, -1, [&] { return compact_pattern<M>(count, control_); });
}

template <class M>
const Pattern& Patterns<M>::tightest(std::size_t count, double work) {
  return remembered(count, work, [&] { return tightest_pattern<M>(count, work, control_); });
}

template class Patterns<L2>;
template class Patterns<Linf>;

}  // namespace spread
