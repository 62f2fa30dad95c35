// Conversions between two CRSs, in the large batches that a host in Python needs.
#pragma once

#include "map/earth/crs.hpp"
#include "solver/runtime/control.hpp"

namespace spread::gis {

// The most points that a host is given at once: few calls, yet a run can be cancelled between them.
inline constexpr std::size_t conversion_batch = 1 << 18;

// Converts points in place; one that cannot be converted becomes infinite. Throws std::invalid_argument if
// the host knows no way. Never use it inside a parallel loop: gather the points, and convert them at once.
class Transform {
 public:
  // Does nothing where the two are the same, or either is not located.
  Transform(Crs from, Crs to, Control control = {});

  void forward(std::span<Vec> points) const;
  // Refined until `forward` undoes it: some projections have only a rough inverse.
  void back(std::span<Vec> points) const;

 private:
  void convert(const Crs& from, const Crs& to, const Conversion& by_host, std::span<Vec> points) const;

  Crs from_;
  Crs to_;
  Control control_;
  bool is_identity_;
  Conversion forward_;  // empty where the host's parts of the two are the same
  Conversion back_;
};

}  // namespace spread::gis
