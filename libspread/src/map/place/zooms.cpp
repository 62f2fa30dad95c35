#include "map/place/zooms.hpp"

#include "map/place/place.hpp"

namespace spread::gis {

std::vector<Placement> place_zooms(std::span<const Request> coarse_to_fine, Control control) {
  std::vector<Placement> placements;
  Solution coarser;
  for (const Request& request : coarse_to_fine) {
    const auto done = static_cast<double>(placements.size());
    const auto all = static_cast<double>(coarse_to_fine.size());
    placements.push_back(place(request, control.part(done / all, (done + 1) / all), &coarser));
  }
  return placements;
}

}  // namespace spread::gis
