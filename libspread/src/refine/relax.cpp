#include "refine/relax.hpp"

#include "geometry/random.hpp"
#include "parallel.hpp"
#include "refine/lbfgs.hpp"

namespace spread {
namespace {

constexpr std::size_t chunk = 1024;
constexpr double wall_stiffness = 2;
constexpr std::size_t most_neighbours = 96;  // on average; beyond it the work would grow with n squared

}  // namespace

template <class M>
Relaxation<M>::Relaxation(const Patch<M>& patch)
    : patch_(patch), typical_size_(typical_size(patch)), at_(patch.layout()), stress_(patch.size()) {
  bodies_.reserve(patch.size());
  for (const Point& point : patch.points) bodies_.push_back({point.home, point.radius, point.size / 2});
  if (patch.terrain != nullptr) clear_.resize(patch.size());
}

template <class M>
bool Relaxation<M>::list_neighbours(const Layout& at) {
  const std::size_t count = at.size();
  listed_spacing_ = push_.spacing;
  skin_ = 0.3 * push_.spacing * typical_size_;
  const auto symbol = [&](Index i) {
    return BoxTree::Item{at[i], push_.spacing * bodies_[i].half + skin_, i};
  };
  if (refits_++ % 8 == 0) {
    std::vector<BoxTree::Item> items(count);
    for (Index i = 0; i < count; ++i) items[i] = symbol(i);
    tree_ = BoxTree(std::move(items), patch_.control);
  } else {
    tree_.refit([&](BoxTree::Item& item) { item = symbol(item.id); });
  }

  first_neighbour_.assign(count + 1, 0);
  std::atomic<bool> piled = false;
  neighbours_ = collect<Index>(count, chunk, [&](Index i, std::vector<Index>& out) {
    if (bodies_[i].radius == 0 || piled) return;
    const BoxTree::Item self = symbol(i);
    const std::size_t before = out.size();
    tree_.search_near(self.at, self.reach, [&](const BoxTree::Item& other) {
      if (other.id != i && M::within(other.at - self.at, other.reach + self.reach)) out.push_back(other.id);
      return false;
    });
    first_neighbour_[i + 1] = out.size() - before;
    if (out.size() > most_neighbours * std::min(count, chunk) + 4 * count) piled = true;
  });
  std::partial_sum(first_neighbour_.begin(), first_neighbour_.end(), first_neighbour_.begin());
  work_ += 6 * static_cast<double>(count);
  listed_at_ = piled ? Layout() : at;
  return !piled;
}

template <class M>
void Relaxation<M>::add_limits(Index i, Vec at, Strain& strain, Vec& gradient) {
  const auto press = [&](Vec beyond) {
    strain.energy += wall_stiffness * square(beyond);
    strain.worst = std::max(strain.worst, length(beyond) / std::max(bodies_[i].half, 0.1 * typical_size_));
    gradient += 2 * wall_stiffness * beyond;
  };
  const Vec travel = at - bodies_[i].home;
  if (!M::within(travel, bodies_[i].radius)) press(travel - M::clamp(travel, bodies_[i].radius));

  if (clear_.empty() || square(at - clear_[i].at) < clear_[i].clearance * clear_[i].clearance) return;
  const Point& point = patch_.points[i];
  if (at == point.anchor) return;
  const Clearance wall = patch_.clearance(point, at, 4 * skin_);
  clear_[i] = {at, std::max(wall.distance, 0.0)};
  if (wall.distance < 0) press(std::max(wall.distance, -point.radius) * wall.away);
}

template <class M>
Strain Relaxation<M>::evaluate(Index i, const Layout& at, Vec& gradient) {
  Strain strain;
  Vec force;
  const Vec self = at[i];
  const double half = bodies_[i].half;
  for (Index k = first_neighbour_[i]; k < first_neighbour_[i + 1]; ++k) {
    const Index j = neighbours_[k];
    const double size = half + bodies_[j].half;
    const Vec offset = self - at[j];
    const double distance = M::norm(offset);
    const double overlap = std::max(push_.spacing * size - distance, 0.0);
    // A pair is met from both ends, unless one of them is pinned.
    const double share = bodies_[j].radius == 0 ? overlap : 0.5 * overlap;
    strain.energy += share * overlap;
    strain.slope += share * size;
    strain.worst = std::max(strain.worst, overlap);
    if (distance > 0) {
      force -= 2 * overlap * M::outward(offset, distance);
    } else {
      force += (i < j ? 2 : -2) * overlap * Random(i + j).direction();
    }
  }
  strain.worst /= std::max(half, 0.1 * typical_size_) + 0.5 * typical_size_;
  if (bodies_[i].radius > 0) add_limits(i, self, strain, force);
  if (push_.pull > 0 && bodies_[i].radius > 0) {
    // Beyond a fraction of the spacing the spring pulls no harder, or large clusters would be crushed.
    const Vec travel = self - bodies_[i].home;
    const double knee = 0.3 * push_.spacing * typical_size_;
    const double stretched = std::sqrt(knee * knee + square(travel));
    strain.pull = 2 * push_.pull * knee * (stretched - knee);
    force += (2 * push_.pull * knee / stretched) * travel;
  }
  gradient = force;
  stress_[i] = strain.energy;
  return strain;
}

template <class M>
Strain Relaxation<M>::evaluate(const Layout& at, Layout& gradient) {
  patch_.control.check();
  const auto near = [skin = skin_](Vec a, Vec b) { return M::within(a - b, skin); };
  const bool listed = push_.spacing <= listed_spacing_ &&
                      std::equal(at.begin(), at.end(), listed_at_.begin(), listed_at_.end(), near);
  if (!listed && !list_neighbours(at)) return {infinity, 0, infinity, 0};
  work_ += static_cast<double>(at.size());
  return sum_chunks(at.size(), chunk, [&](std::size_t begin, std::size_t end) {
    Strain sum;
    for (std::size_t i = begin; i < end; ++i) sum = sum + evaluate(i, at, gradient[i]);
    return sum;
  });
}

template <class M>
Strain Relaxation<M>::push(const Push& push) {
  push_ = push;
  Strain strain;
  const auto energy = [&](const Layout& at, Layout& gradient) {
    strain = evaluate(at, gradient);
    return strain.energy + strain.pull;
  };
  Lbfgs descent(at_, energy, 0.5 * push.spacing * typical_size_);
  double earlier = infinity;
  for (int step = 0; step < push.steps && strain.energy < infinity; ++step) {
    if (push.pull == 0 && strain.worst <= push.slack) break;
    if (step % 10 == 0) {
      const double now = strain.energy + strain.pull;
      if (earlier - now < push.patience * now) break;
      earlier = now;
    }
    if (!descent.step()) break;
  }
  return strain;
}

template <class M>
Layout Relaxation<M>::confined() const {
  Layout layout(at_.size());
  for_each_index(at_.size(), chunk,
                 [&](std::size_t i) { layout[i] = patch_.confine(patch_.points[i], at_[i]); });
  return layout;
}

template class Relaxation<L2>;
template class Relaxation<Linf>;

}  // namespace spread
