// Pushes points apart by minimising their squared overlaps, with each other and with their limits.
#pragma once

#include <vector>

#include "patch.hpp"

namespace spread {

// What is left of the overlaps.
struct Strain {
  double energy = 0;  // the sum of their squares; infinite where points are piled too deep to relax
  double slope = 0;   // half its growth with the spacing
  double worst = 0;   // as a loss of spacing
  double pull = 0;    // the energy of the pull towards home

  friend Strain operator+(const Strain& a, const Strain& b) {
    return {a.energy + b.energy, a.slope + b.slope, std::max(a.worst, b.worst), a.pull + b.pull};
  }
  // By how much the spacing has to shrink for a jam to come loose: one step of Newton's method.
  double excess() const { return slope > 0 ? energy / slope : 0; }
};

struct Push {
  double spacing = 0;
  int steps = 100;
  double slack = 0;        // stop once no overlap is worse
  double patience = 1e-3;  // stop once ten steps gain less than this share of the energy
  double pull = 0;         // the stiffness of a spring from each point to its home, against 1 for an overlap
};

// Holds positions of its own, which may lie a little beyond what is permitted.
template <class M>
class Relaxation {
 public:
  explicit Relaxation(const Patch<M>& patch);

  Strain push(const Push& push);
  // The nearest permitted positions.
  Layout confined() const;

  Layout& positions() { return at_; }
  // Each point's share of the energy, after the last push.
  const std::vector<double>& stress() const { return stress_; }
  // Points times evaluations so far. Effort is counted in this, since a clock would not be repeatable.
  double work() const { return work_; }

 private:
  struct Body {
    Vec home;
    double radius;
    double half;  // of the size
  };
  struct ClearSpot {
    Vec at;
    double clearance = 0;
  };

  bool list_neighbours(const Layout& at);
  Strain evaluate(const Layout& at, Layout& gradient);
  Strain evaluate(Index i, const Layout& at, Vec& gradient);
  void add_limits(Index i, Vec at, Strain& strain, Vec& gradient);

  const Patch<M>& patch_;
  std::vector<Body> bodies_;
  double typical_size_ = 0;
  Layout at_;
  std::vector<double> stress_;
  std::vector<ClearSpot> clear_;  // saves asking the terrain at every step
  Push push_;
  double work_ = 0;

  // The lists hold while no point has drifted further than `skin_` from where it was listed.
  BoxTree tree_;
  Layout listed_at_;
  double listed_spacing_ = 0;
  double skin_ = 0;
  int refits_ = 0;
  std::vector<Index> first_neighbour_;
  std::vector<Index> neighbours_;
};

// The root mean square of the sizes, which is the size that takes the same area.
template <class M>
double typical_size(const Patch<M>& patch) {
  double sum = 0;
  for (const Point& point : patch.points) sum += point.size * point.size;
  return std::sqrt(sum / static_cast<double>(patch.size()));
}

}  // namespace spread
