#include "solver/refine/relax/relaxation.hpp"

#include "solver/refine/relax/lbfgs.hpp"
#include "solver/runtime/parallel.hpp"
#include "solver/tuning/tuning.hpp"

namespace spread {
namespace {

using tuning::skin;
using tuning::wall_stiffness;
constexpr Strain piled{infinity, 0, infinity, 0};

// Adds the pairs' strain, and calls press(pair, overlap, gradient at self) for each.
template <class M, class Other, class Press>
void add_pairs(const Buffer<Contacts::Pair>& pairs, const Vec* at, double spacing, double share,
               Strain& strain, const Other& other, const Press& press) {
  double energy = 0;
  double slope = 0;
  for (const Contacts::Pair& pair : pairs) {
    const Vec offset = at[pair.self] - other(pair.other);
    const double distance = M::norm(offset);
    // The positive part, without a branch that would be a coin toss.
    const double signed_overlap = spacing * pair.size - distance;
    const double overlap = 0.5 * (signed_overlap + std::abs(signed_overlap));
    energy += overlap * overlap;
    slope += overlap * pair.size;

    press(pair, overlap, -2 * overlap * pair.away<M>(offset, distance));
  }
  strain.energy += share * energy;
  strain.slope += share * slope;
}

}  // namespace

Relaxation::Relaxation(const Patch& patch, double most_work)
    : patch_(patch),

      typical_size_(patch.typical_size()),
      least_size_(typical_size_),
      at_(patch.layout()),
      contacts_(patch, at_),
      most_work_(most_work) {
  number_movers();
  for (const Point& point : patch.points)
    least_size_ = std::min(least_size_, std::max(point.size, 0.02 * typical_size_));
}

void Relaxation::number_movers() {
  disks_.clear();
  for (const Index i : contacts_.movers()) disks_.push_back({patch_.points[i].home, patch_.points[i].radius});
  clear_.assign(patch_.terrain != nullptr ? disks_.size() : 0, {});
  numbered_at_ = movers_layout();
  listed_at_.clear();
}

Vec Relaxation::beyond_terrain(Index mover, Vec at) {
  Disk& clear = clear_[mover];
  if (square(at - clear.centre) < clear.radius * clear.radius) return {};
  const Point& point = patch_.points[contacts_.movers()[mover]];
  if (at == point.anchor) return {};
  const Clearance wall = patch_.clearance(point, at, push_.spacing * typical_size_);
  clear = {at, std::max(wall.distance, 0.0)};
  return std::clamp(wall.distance, -point.radius, 0.0) * wall.away;
}

// Calls note(mover, depth) for each overlap of each point.
template <class M, class Note>
Strain Relaxation::evaluate_block(const Contacts::Block& block, const Layout& layout, Layout& gradients,
                                  const Note& note) {
  const Vec* const at = layout.data();
  Vec* const gradient = gradients.data();
  Strain strain;
  double worst = 0;
  for (Index i = block.begin; i < block.end; ++i) {
    gradient[i] = {};
    const auto press = [&](Vec beyond) {
      strain.energy += wall_stiffness * square(beyond);
      gradient[i] += 2 * wall_stiffness * beyond;
      const double depth = length(beyond);
      worst = std::max(worst, 2 * depth);
      note(i, 2 * depth);
    };
    const Vec travel = at[i] - disks_[i].centre;
    if (!M::within(travel, disks_[i].radius)) press(travel - M::clamp(travel, disks_[i].radius));
    if (!clear_.empty()) press(beyond_terrain(i, at[i]));
  }
  // Beyond a fraction of the spacing the spring pulls no harder, or large crowds would be crushed.
  const double knee = 0.3 * push_.spacing * typical_size_;
  const double force = 2 * push_.pull * knee;
  for (Index i = block.begin; i < block.end && force > 0; ++i) {
    const Vec travel = at[i] - disks_[i].centre;
    const double stretched = std::sqrt(knee * knee + square(travel));
    strain.pull += force * (stretched - knee);
    gradient[i] += (force / stretched) * travel;
  }

  const auto mover = [at](Index j) { return at[j]; };
  const auto pinned = [at = at_.data()](Index j) { return at[j]; };
  const auto press_self = [&](const auto& pair, double overlap, Vec slope) {
    gradient[pair.self] += slope;
    worst = std::max(worst, overlap);
    note(pair.self, overlap);
  };
  const auto press_both = [&](const auto& pair, double overlap, Vec slope) {
    press_self(pair, overlap, slope);
    gradient[pair.other] -= slope;
    note(pair.other, overlap);
  };
  add_pairs<M>(block.inside, at, push_.spacing, 1, strain, mover, press_both);
  add_pairs<M>(block.across, at, push_.spacing, 0.5, strain, mover, press_self);
  add_pairs<M>(block.pinned, at, push_.spacing, 1, strain, pinned, press_self);
  strain.worst = worst / least_size_;
  return strain;
}

template <class Note>
Strain Relaxation::evaluate(const Layout& at, Layout& gradient, const Note& note) {
  patch_.control.check();
  work_ += at.size();
  return sum_chunks(contacts_.blocks().size(), 1, [&](std::size_t k, std::size_t /*end*/) {
    const Contacts::Block& block = contacts_.blocks()[k];
    return patch_.metric.round ? evaluate_block<L2>(block, at, gradient, note)
                               : evaluate_block<Linf>(block, at, gradient, note);
  });
}

Layout Relaxation::movers_layout() const {
  Layout at;
  at.reserve(disks_.size());
  for (const Index i : contacts_.movers()) at.push_back(at_[i]);
  return at;
}

// How far the points have moved since they were listed, in skins. Up to 1, no pair is missing.
double Relaxation::drift(const Layout& at) const {
  if (push_.spacing > listed_spacing_ || listed_at_.size() != at.size()) return infinity;
  double furthest = 0;
  for (std::size_t i = 0; i < at.size(); ++i) furthest = std::max(furthest, square(at[i] - listed_at_[i]));
  return furthest > 0 ? std::sqrt(furthest) / (skin * listed_spacing_ * typical_size_) : 0;
}

bool Relaxation::list_contacts(const Layout& at) {
  work_ += tuning::listing_work * at.size();
  listed_spacing_ = push_.spacing;
  const bool listed =
      contacts_.list(at, std::vector(at.size(), push_.spacing), 2 * skin * push_.spacing * typical_size_);
  listed_at_ = listed ? at : Layout();
  return listed;
}

Strain Relaxation::push(const Push& push) {
  push_ = push;
  Strain strain;
  const auto energy = [&](const Layout& at, Layout& gradient) {
    strain = evaluate(at, gradient, [](Index, double) {});
    return strain.energy + strain.pull;
  };
  Layout at = movers_layout();
  // Points that are far from where they were numbered stretch the boxes of the tree.
  double stretch = 0;
  for (std::size_t i = 0; i < at.size(); ++i) stretch += square(at[i] - numbered_at_[i]);
  if (at.size() > 16 && stretch > 0.5 * std::pow(push.spacing * typical_size_, 2) * at.size()) {
    contacts_ = Contacts(patch_, at_);
    number_movers();
    at = numbered_at_;
  }
  if (drift(at) > 1 && !list_contacts(at)) return piled;
  Lbfgs descent(at, energy, 0.5 * push.spacing * typical_size_);
  double earlier = infinity;
  for (int step = 0, listed = 0;; ++step) {
    const double now = strain.energy + strain.pull;
    const bool stalled = step % 10 == 0 && std::exchange(earlier, now) - now < push.patience * now;
    const auto clean = [&] { return push.pull == 0 && strain.worst <= push.slack; };
    const bool was_clean = clean();
    const bool last = !was_clean && (stalled || step >= push.steps || spent() || !descent.step());
    // In a large group some point is always running ahead, and a pair can be left out for a few steps.
    const double skins = drift(at);
    if (skins > 1 && (last || was_clean || step >= listed + 8 || (skins > 3 && at.size() < 2000))) {
      if (!list_contacts(at)) return piled;
      descent.refresh();
      listed = step;
    }
    if (last || (was_clean && clean())) break;
  }
  for (std::size_t k = 0; k < at.size(); ++k) at_[contacts_.movers()[k]] = at[k];
  return strain;
}

std::vector<double> Relaxation::stress() {
  std::vector<double> stress(at_.size());
  Layout gradient(disks_.size());
  const Layout at = movers_layout();
  if (drift(at) > 1 && !list_contacts(at)) return stress;
  evaluate(at, gradient,
           [&](Index mover, double depth) { stress[contacts_.movers()[mover]] += depth * depth; });
  return stress;
}

Layout Relaxation::confined() const {
  Layout layout(at_.size());
  for_each_index(at_.size(), 1024,
                 [&](std::size_t i) { layout[i] = patch_.confine(patch_.points[i], at_[i]); });
  return layout;
}

}  // namespace spread
