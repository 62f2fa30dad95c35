#include "map/place/globe/sphere_relaxation.hpp"

#include <numeric>

#include "map/earth/blocks.hpp"
#include "map/earth/space_tree.hpp"
#include "solver/geometry/random.hpp"
#include "solver/refine/relax/lbfgs.hpp"

namespace spread::gis {
namespace {

double chord_of(double angle) { return 2 * std::sin(std::min(angle, pi) / 2); }

}  // namespace

SphereRelaxation::SphereRelaxation(const World& world, Control control)
    : world_(world), control_(control), at_(world.home), from_(world.count()), force_(world.count()) {
  Random random(world.count());
  for (Index i = 0; i < world.count(); ++i) {
    const double angle =
        world.radius[i] * world.ellipsoid.angle_per_metre(world.home[i], world.radius[i]).low;
    radius_.push_back(chord_of(std::min(angle, pi / 2)) * enough);
    // Points in one place would not know which way to part.
    const Frame frame = Frame::on_sphere(at_[i]);
    const Vec step = sphere_jitter * radius_[i] * random.in_disk();
    at_[i] = at_[i] + step.x * frame.x + step.y * frame.y;
  }
}

void SphereRelaxation::list_pairs() {
  std::vector<Ball> balls(world_.count());
  usual_need_ = 0;
  for (Index i = 0; i < world_.count(); ++i) {
    balls[i] = {at_[i], spacing_ * world_.size_of(i) * world_.ellipsoid.angle_per_metre(at_[i]), i};
    usual_need_ += balls[i].size / static_cast<double>(world_.count());
  }
  const SpaceTree<Ball> tree(std::move(balls), control_);
  pairs_ = collect<Pair>(world_.count(), 1024, [&](std::size_t k, std::vector<Pair>& out) {
    const Ball& self = tree.items()[k];
    const std::size_t most = out.size() + most_sphere_pairs;
    const auto too_far = [&](double square_chord, double size) {
      const double limit = (self.size + size) / 2 + sphere_skin * usual_need_;
      return square_chord > limit * limit || out.size() >= most;
    };
    tree.search(self.at, too_far, [&](const Ball& other) {
      if (&other <= &self || too_far(square(other.at - self.at), other.size)) return;
      if (world_.can_move(self.index) || world_.can_move(other.index))
        out.push_back({self.index, other.index, chord_of((self.size + other.size) / 2)});
    });
  });
  listed_at_ = at_;
}

double SphereRelaxation::energy(const std::vector<Vec>& moves, std::vector<Vec>& gradient) {
  control_.check();
  double overlaps = 0;
  double pulls = 0;
  for (Index i = 0; i < world_.count(); ++i) {
    const Vec3 ray = from_[i].origin + moves[i].x * from_[i].x + moves[i].y * from_[i].y;
    at_[i] = (1 / length(ray)) * ray;
    const Vec3 travel = at_[i] - world_.home[i];
    const double way = length(travel);
    const double beyond = std::max(0.0, way - radius_[i]);
    // The pull does not grow with the way, or large crowds would be crushed.
    const double stretched = std::sqrt(way * way + usual_need_ * usual_need_);
    overlaps += beyond * beyond;
    pulls += 2 * pull_ * usual_need_ * stretched;
    force_[i] = 2 * ((beyond > 0 ? beyond / way : 0) + pull_ * usual_need_ / stretched) * travel;
  }
  double slope = 0;
  for (const Pair& pair : pairs_) {
    const Vec3 offset = at_[pair.a] - at_[pair.b];
    const double distance = std::max(length(offset), 1e-15);
    const double overlap = std::max(0.0, pair.need - distance);
    const Vec3 force = (2 * overlap / distance) * offset;
    overlaps += overlap * overlap;
    slope += overlap * pair.need;
    force_[pair.a] = force_[pair.a] - force;
    force_[pair.b] = force_[pair.b] + force;
  }
  for (Index i = 0; i < world_.count(); ++i) {
    const Vec3 along = dot(at_[i], from_[i].origin) * (force_[i] - dot(force_[i], at_[i]) * at_[i]);
    gradient[i] = world_.can_move(i) ? Vec{dot(along, from_[i].x), dot(along, from_[i].y)} : Vec{};
  }
  excess_ = slope > 0 ? overlaps / slope : 0;
  return overlaps + pulls;
}

double SphereRelaxation::push(double spacing, int steps, double pull) {
  spacing_ = spacing;
  pull_ = pull;
  std::transform(at_.begin(), at_.end(), from_.begin(), Frame::on_sphere);
  list_pairs();
  std::vector<Vec> moves(world_.count());
  Lbfgs descent(
      moves, [&](const std::vector<Vec>& at, std::vector<Vec>& gradient) { return energy(at, gradient); },
      usual_need_ / 2);
  for (int step = 1; step <= steps && (excess_ > 0 || pull > 0) && descent.step(); ++step) {
    const auto has_strayed = [&](const Pair& pair) {
      return length(at_[pair.a] - listed_at_[pair.a]) > sphere_skin * usual_need_ / 2;
    };
    if (step % sphere_listing_steps != 0 || std::none_of(pairs_.begin(), pairs_.end(), has_strayed)) continue;
    list_pairs();
    descent.refresh();
  }
  return excess_ * spacing;
}

void SphereRelaxation::swap_neighbours(int doublings) {
  // The pairs stay with the places, and the points move between them.
  Points point_at(world_.count());
  std::iota(point_at.begin(), point_at.end(), 0);
  const auto cost = [&](Index point, Index place) {
    double share = square(at_[place] - world_.home[point]) / (radius_[point] * radius_[point]);
    if (share > 1 && point != place && doublings == 1) return infinity;
    for (int k = 1; k < doublings; ++k) share *= share;
    return share;
  };
  const auto try_swap = [&](Index a, Index b) {
    Index& first = point_at[a];
    Index& second = point_at[b];
    if (radius_[first] == 0 || radius_[second] == 0 || world_.size_of(first) != world_.size_of(second))
      return;
    if (cost(first, b) + cost(second, a) < cost(first, a) + cost(second, b)) std::swap(first, second);
  };
  Random random(pairs_.size());
  for (int sweep = 0; sweep < sphere_swap_sweeps; ++sweep) {
    control_.check();
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      try_swap(pairs_[k].a, pairs_[k].b);
      // Pairs that are near in the list are near on the globe, so this tries partners at every distance.
      const std::size_t further = random.next() % (std::size_t{2} << k % sphere_swap_scales);
      try_swap(pairs_[k].a, pairs_[(k + further) % pairs_.size()].b);
    }
  }
  const std::vector<Vec3> places = at_;
  for (Index place = 0; place < world_.count(); ++place) at_[point_at[place]] = places[place];
  pairs_.clear();
}

std::vector<Vec3> SphereRelaxation::confined() const {
  std::vector<Vec3> places = at_;
  for (Index i = 0; i < world_.count(); ++i) {
    const Vec3 home = world_.home[i];
    if (length(at_[i] - home) < radius_[i]) continue;
    const Vec3 side = at_[i] - dot(at_[i], home) * home;
    const double angle = 2 * std::asin(radius_[i] / 2);
    places[i] = angle > 0 ? std::cos(angle) * home + (std::sin(angle) / length(side)) * side : home;
  }
  return places;
}

}  // namespace spread::gis
