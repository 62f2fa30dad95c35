// Pushes points apart by minimising their squared overlaps, with each other and with their limits. Fitting
// and searching both rest on it.
#pragma once

#include <vector>

#include "solver/refine/relax/contacts.hpp"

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
class Relaxation {
 public:
  // No push goes on once the work done exceeds `most_work`.
  explicit Relaxation(const Patch& patch, double most_work = infinity);

  Strain push(const Push& push);
  // The nearest permitted positions.
  Layout confined() const;

  Layout& positions() { return at_; }
  // Each point's squared overlaps, at the spacing of the last push.
  std::vector<double> stress();
  // Points times evaluations so far. Effort is counted in this, since a clock would not be repeatable.
  double work() const { return work_; }
  bool spent() const { return work_ >= most_work_; }
  void add_work(double work) { work_ += work; }

 private:
  struct Disk {
    Vec centre;
    double radius = 0;
  };

  Layout movers_layout() const;
  void number_movers();
  double drift(const Layout& at) const;
  bool list_contacts(const Layout& at);
  template <class Note>
  Strain evaluate(const Layout& at, Layout& gradient, const Note& note);
  template <class M, class Note>
  Strain evaluate_block(const Contacts::Block& block, const Layout& layout, Layout& gradients,
                        const Note& note);
  Vec beyond_terrain(Index mover, Vec at);

  const Patch& patch_;

  double typical_size_;
  double least_size_;  // that overlaps are judged against
  Layout at_;
  Contacts contacts_;
  Layout numbered_at_;  // the movers, when they got their numbers
  Layout listed_at_;    // and when their contacts were listed
  double listed_spacing_ = 0;
  std::vector<Disk> disks_;  // of the movers
  std::vector<Disk> clear_;  // known to be free of terrain, which saves asking it at every step
  Push push_;
  double work_ = 0;
  double most_work_;
};

}  // namespace spread
