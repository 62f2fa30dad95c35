// Limited-memory BFGS over positions in the plane, one step at a time.
//
// The caller owns the loop, since it stops on the worst overlap rather than on the gradient, and the sums
// are ordered so that any number of threads takes the same path. Libraries offer neither.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "solver/geometry/vec.hpp"

namespace spread {

class Lbfgs {
 public:
  // Returns the energy at the first argument, and writes its gradient to the second.
  using Energy = std::function<double(const std::vector<Vec>&, std::vector<Vec>&)>;

  // Works on `at` in place. No coordinate changes by more than `longest_step` at a time.
  Lbfgs(std::vector<Vec>& at, Energy energy, double longest_step);

  // False once no step lowers the energy. The last evaluation is always the one at the present position.
  bool step();
  // After the energy function has changed a little.
  void refresh() { value_ = energy_(at_, gradient_); }

 private:
  static constexpr std::size_t memory = 5;
  struct Change {
    std::vector<Vec> position;
    std::vector<Vec> gradient;
    double curvature = 0;
  };

  double choose_direction();
  void remember();

  std::vector<Vec>& at_;
  Energy energy_;
  double longest_step_;
  std::vector<Vec> gradient_;
  std::vector<Vec> direction_;
  std::vector<Vec> next_at_;
  std::vector<Vec> next_gradient_;
  std::array<Change, memory> changes_;  // newest first
  std::size_t remembered_ = 0;
  double scale_ = 0.25;  // parts a lone pair in one step
  double value_;
};

}  // namespace spread
