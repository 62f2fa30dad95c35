#include "solver/refine/relax/lbfgs.hpp"

#include <utility>

#include "solver/runtime/parallel.hpp"

namespace spread {
namespace {

constexpr std::size_t chunk = 4096;

// Adds up both coordinates of term(i). Several partial sums let the processor overlap the additions.
template <class Term>
double sum_of(std::size_t count, const Term& term) {
  return sum_chunks(count, chunk, [&](std::size_t begin, std::size_t end) {
    std::array<Vec, 4> sums{};
    for (; begin + 4 <= end; begin += 4) {
      for (std::size_t k = 0; k < 4; ++k) sums[k] += term(begin + k);
    }
    for (; begin < end; ++begin) sums[0] += term(begin);
    const Vec sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    return sum.x + sum.y;
  });
}

Vec times(Vec a, Vec b) { return {a.x * b.x, a.y * b.y}; }

// Sets `to` to keep * from + share * added, and returns its dot product with `other`, in one pass.
double mix(std::vector<Vec>& to, double keep, const std::vector<Vec>& from, double share,
           const std::vector<Vec>& added, const std::vector<Vec>& other) {
  return sum_of(to.size(), [keep, share, to = to.data(), from = from.data(), added = added.data(),
                            other = other.data()](std::size_t i) {
    const Vec mixed = keep * from[i] + share * added[i];
    to[i] = mixed;
    return times(mixed, other[i]);
  });
}

}  // namespace

Lbfgs::Lbfgs(std::vector<Vec>& at, Energy energy, double longest_step)
    : at_(at),
      energy_(std::move(energy)),
      longest_step_(longest_step),
      gradient_(at.size()),
      direction_(at.size()),
      next_at_(at.size()),
      next_gradient_(at.size()),
      value_(energy_(at_, gradient_)) {}

// The two-loop recursion. Returns the slope along the direction.
double Lbfgs::choose_direction() {
  if (remembered_ == 0) return mix(direction_, -scale_, gradient_, 0, gradient_, gradient_);
  std::array<double, memory> share{};
  double product = mix(direction_, -1, gradient_, 0, gradient_, changes_[0].position);
  for (std::size_t k = 0; k < remembered_; ++k) {
    share[k] = product / changes_[k].curvature;
    const bool last = k + 1 == remembered_;
    const double keep = last ? scale_ : 1;
    product = mix(direction_, keep, direction_, -keep * share[k], changes_[k].gradient,
                  last ? changes_[k].gradient : changes_[k + 1].position);
  }
  for (std::size_t k = remembered_; k-- > 0;) {
    product = mix(direction_, 1, direction_, share[k] - product / changes_[k].curvature, changes_[k].position,
                  k == 0 ? gradient_ : changes_[k - 1].gradient);
  }
  return product;
}

void Lbfgs::remember() {
  Change& change = changes_.back();
  change.position.resize(at_.size());
  change.gradient.resize(at_.size());
  const double steepness = mix(change.gradient, 1, next_gradient_, -1, gradient_, change.gradient);
  change.curvature = mix(change.position, 1, next_at_, -1, at_, change.gradient);
  if (change.curvature > 1e-12 * steepness && steepness > 0) {
    scale_ = change.curvature / steepness;
    std::rotate(changes_.begin(), changes_.end() - 1, changes_.end());
    remembered_ = std::min(remembered_ + 1, memory);
  } else {
    remembered_ = std::min(remembered_, memory - 1);
  }
}

bool Lbfgs::step() {
  const double slope = choose_direction();
  Vec longest;
  for (const Vec move : direction_)
    longest = {std::max(longest.x, std::abs(move.x)), std::max(longest.y, std::abs(move.y))};
  double stride = std::min(1.0, longest_step_ / std::max(longest.x, longest.y));

  for (int attempt = 0; slope < 0 && attempt < 8; ++attempt, stride *= 0.3) {
    mix(next_at_, 1, at_, stride, direction_, direction_);
    const double next_value = energy_(next_at_, next_gradient_);
    if (next_value < value_ + 1e-4 * stride * slope) {
      remember();
      at_.swap(next_at_);
      gradient_.swap(next_gradient_);
      value_ = next_value;
      return true;
    }
  }
  // The memory may have misled it: forget it, and give up only if plain descent fails too.
  refresh();
  scale_ = 0.25;
  return std::exchange(remembered_, 0) > 0;
}

}  // namespace spread
