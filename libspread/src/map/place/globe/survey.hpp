// Who is near whom, in true metres, whatever plane they were solved in.
#pragma once

#include "map/place/globe/world.hpp"

namespace spread::gis {

struct Neighbour {
  double room = infinity;
  Index point = no_index;
};

// Some or all of the shown points, at the given places.
class Neighbourhood {
 public:
  Neighbourhood(const World& world, Control control);
  Neighbourhood(const World& world, std::span<const Vec3> places, std::span<const Index> points,
                Control control);

  const std::vector<Ball>& balls() const { return tree_.items(); }

  // The room is the distance.
  Neighbour nearest(Index point, Vec3 at) const { return search(at, -1, infinity, keep, point); }
  // The room is the spacing that the pair has: its distance over the mean of its sizes.
  Neighbour tightest(Index point, Vec3 at) const {
    return search(at, world_.size_of(point), infinity, keep, point);
  }
  // Whether the point would have the world's target there, from all that `counts`.
  template <class Counts>
  bool has_room(Index point, Vec3 at, const Counts& counts) const {
    const auto stop_at_first = [&](Neighbour found, Neighbour& best) {
      if (counts(found.point)) best = {0, found.point};
    };
    return search(at, world_.size_of(point), world_.target, stop_at_first, point).point == no_index;
  }

 private:
  static void keep(Neighbour found, Neighbour& best) { best = found; }

  // Offers each neighbour that is tighter than the best so far. A negative size stands for plain distances.
  template <class Offer>
  Neighbour search(Vec3 at, double size, double below, const Offer& offer, Index self) const {
    Neighbour best{below};
    const Metric metric = world_.options.metric;
    const double most_chord = diagonal(metric) * world_.ellipsoid.most_angle_per_metre();
    const auto mean_size = [&](double other) { return size < 0 ? 1 : (size + other) / 2; };
    const auto too_far = [&](double square_chord, double other) {
      const double limit = most_chord * best.room * mean_size(other);
      return !(square_chord < limit * limit);
    };
    tree_.search(at, too_far, [&](const Ball& ball) {
      if (too_far(square(ball.at - at), ball.size) || ball.index == self) return;
      const double room = world_.ellipsoid.distance(at, ball.at, metric) / mean_size(ball.size);
      if (room < best.room) offer({room, ball.index}, best);
    });
    return best;
  }

  const World& world_;
  SpaceTree<Ball> tree_;
};

// Each point's neighbours at the present positions.
struct Survey {
  std::vector<double> gap;  // infinite for a hidden point
  std::vector<Neighbour> tightest;
  // Over the pairs with a point that can move.
  double closest = infinity;
  double spacing_reached = infinity;
  Index tightest_point = no_index;

  // Short of the target, and able to do something about it.
  bool is_short(const World& world, Index i) const {
    return world.can_move(i) && tightest[i].room < enough * world.target;
  }
};

Survey survey(const World& world, const Neighbourhood& neighbours, Control control);
Survey survey(const World& world, Control control);

// The shown points that stand within a ball's size of it, plus their own need.
Points points_near(const World& world, std::vector<Ball> balls, Control control);
// The other shown points that these could run into. Both lists ascend.
Points points_in_reach(const World& world, const Points& points, Control control);

// Sends home each moved point that has its full room there, and surveys the result.
Survey send_strays_home(World& world, Control control);

}  // namespace spread::gis
