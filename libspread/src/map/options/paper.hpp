// What a length on paper or on a screen comes to, in the map's plane and on the ground.
#pragma once

#include "map/options/settings.hpp"

namespace spread::gis {

class Paper {
 public:
  // Adds to the notes where the scale needs explaining.
  Paper(const MapSettings& settings, const Crs& map, const std::vector<PointSet>& layers,
        std::vector<std::string>& notes);

  // The metres in one unit of a spacing or a size.
  double on_map(Unit unit) const { return unit.on_paper ? unit.metres * map_scale_ : unit.metres; }
  double on_map(const std::optional<Length>& length) const {
    return length ? length->value * on_map(length->unit) : 0;
  }

  // For each point of a layer, the metres on the ground in one on paper.
  std::vector<double> ground_scales(const PointSet& layer) const;

 private:
  Crs web_mercator_;  // none without a zoom
  double ground_scale_;
  double map_scale_;
};

}  // namespace spread::gis
